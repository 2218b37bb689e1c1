using System.Runtime.CompilerServices;

namespace Gf.Typed;

/// <summary>Argument checks that also refuse NaN and infinity, which the framework's own let through.</summary>
internal static class Require
{
    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(name, "positive and finite", value);

    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= 0 && double.IsFinite(value) ? value : throw Refusal(name, "finite and not negative", value);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Refusal(name, "finite", value);

    public static Complex Finite(Complex value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        new(Finite(value.Real, name), Finite(value.Imaginary, name));

    public static int Between(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Refusal(name, Invariant($"from {least} to {most}"), value);

    public static double Between(double value, double least, double most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most ? value : throw Refusal(name, Invariant($"from {least:G3} to {most:G3}"), value);

    private static ArgumentOutOfRangeException Refusal(string name, string demand, double value) =>
        new(name, Invariant($"{name} must be {demand}, not {value}."));
}
