namespace Gf.Typed.Mpi;

/// <summary>An exception of a piece on its way to the other ranks, which throw it too. So a program can catch it as it would in one process.</summary>
internal sealed record Thrown(string Type, string Message)
{
    /// <summary>Those that the calculation causes. Any other, such as a lack of memory, is the machine's, and must not wait for the other ranks.</summary>
    public static bool Travels(Exception failure) =>
        failure is ArgumentException or ArithmeticException or InvalidOperationException
        && failure.GetType().GetConstructor([typeof(string), typeof(Exception)]) is not null;

    public static Thrown Of(Exception failure) => new(failure.GetType().AssemblyQualifiedName!, failure.Message);

    public Exception Rebuilt() =>
        (Exception)
            System.Type.GetType(Type, throwOnError: true)!.GetConstructor([typeof(string), typeof(Exception)])!.Invoke([Message, null]);
}
