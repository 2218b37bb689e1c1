namespace Gf.Typed.Cli;

/// <summary>Passes progress on at once. The framework's own class would report later, on another thread.</summary>
internal sealed class Told<T>(Action<T> tell) : IProgress<T>
{
    public void Report(T value) => tell(value);
}
