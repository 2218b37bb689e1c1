using System.Globalization;
using Gf.Typed.IO;
using MathNet.Numerics.Distributions;

namespace Gf.Typed.Tests.Files;

/// <summary>Random functions, written as a table in a random one of the layouts that the reader supports.</summary>
internal sealed class DrawnTable
{
    private readonly Random random;
    private readonly string format;

    public DrawnTable(Random random)
    {
        this.random = random;
        format = Pick("R", "E10", "F10", "G7");
        Axis = DrawnAxis.Of(random);
        Noise = Pick(0, 0, 1e-6, 1e-4, 1e-3);
        Pattern = Axis.Mesh switch
        {
            RealFrequency => Pick("re", "re,err", "re,im", "re,im,err"),
            IFrequencyMesh and IThermalMesh { Statistic: Statistic.Fermion } => Pick([.. ComplexPatterns, "im", "im,err"]),
            _ => Pick([.. ComplexPatterns, "re", "re", "re,err", "re,err"]),
        };
        Arrangement = Pick(Arrangement.Alone, Arrangement.Alone, Arrangement.SideBySide, Arrangement.Blocks, Arrangement.Flavours);
        Description = Pick(Description.None, Description.None, Description.Header, Description.Flag);
        GivesBeta = Axis.NeedsBeta ? Description != Description.None || random.Next(4) > 0 : random.Next(4) == 0;

        // Nothing in a table of times tells a boson with the sign or the jump of a Green's function from a fermion, so its writer has to.
        bool boson = Axis.Mesh is IThermalMesh { Statistic: Statistic.Boson },
            susceptibility = boson && random.Next(2) == 0;
        bool selfEnergy = !boson && random.Next(3) == 0;
        Functions =
        [
            .. Enumerable
                .Range(0, Arrangement == Arrangement.Alone ? 1 : random.Next(2, 4))
                .Select(_ => Function(susceptibility, selfEnergy)),
        ];
        bool likeFermion =
            !susceptibility
            || Math.Abs(Functions[0][0].Real + Functions[0][^1].Real - 1) < 0.15
            || Axis.Mesh is ImaginaryTime<Boson> { IsUniform: false };
        bool couldBeSpectrum = Axis.Column[0] < 0 && Description == Description.Flag;
        GivesStatistic = boson && ((Axis.Mesh is not IFrequencyMesh && likeFermion) || couldBeSpectrum);
    }

    public DrawnAxis Axis { get; }

    /// <summary>The roles of the columns of one function.</summary>
    public string Pattern { get; }

    public Arrangement Arrangement { get; }

    public Description Description { get; }

    public double Noise { get; }

    public bool GivesBeta { get; }

    public bool GivesStatistic { get; }

    /// <summary>The values that the reader must find, noise included.</summary>
    public Complex[][] Functions { get; }

    /// <summary>The error bar of every value, in tables that have any.</summary>
    public double ErrorBar => Math.Max(Noise, 1e-5);

    public AxisHints Hints =>
        new()
        {
            Beta = GivesBeta && Description != Description.Header ? Axis.Beta : null,
            Statistic = GivesStatistic && Description != Description.Header ? Statistic.Boson : null,
            Columns = Description == Description.Flag ? ColumnRoles.Parse(string.Join(',', Roles())).ThrowIfFail() : null,
        };

    private static string[] ComplexPatterns => ["re,im", "re,im", "re,im,err", "re,im,err,err", "re,err,im,err"];

    private int SideBySide => Arrangement == Arrangement.SideBySide ? Functions.Length : 1;

    public IEnumerable<string> Lines()
    {
        if (Description == Description.Header)
        {
            yield return (GivesBeta ? Invariant($"# beta = {Axis.Beta}") : "# a run") + (GivesStatistic ? ", statistic = boson" : "");
            yield return "# " + string.Join(' ', Names());
        }
        foreach ((int part, Complex[][] functions) in Functions.Chunk(SideBySide).Index())
        {
            for (int i = 0; i < Axis.Column.Length; i++)
            {
                IEnumerable<double> numbers = functions.SelectMany(values => Pattern.Split(',').Select(role => Number(values[i], role)));
                string flavour = Arrangement == Arrangement.Flavours ? Invariant($"{part + 1} ") : "";
                yield return flavour
                    + string.Join(' ', numbers.Prepend(Axis.Column[i]).Select(x => x.ToString(format, CultureInfo.InvariantCulture)));
            }
            yield return "";
        }
    }

    public override string ToString() =>
        Invariant(
            $"{Axis.Role} on {Axis.Mesh}; {Functions.Length} x {Pattern} {Arrangement}, noise {Noise}, {format}, {Description}"
        );

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private double Number(Complex value, string role) =>
        role switch
        {
            "re" => value.Real,
            "im" => value.Imaginary,
            _ => ErrorBar,
        };

    private IEnumerable<string> Roles() =>
        [.. Arrangement == Arrangement.Flavours ? ["flavour"] : (string[])[], Axis.Role, .. Enumerable.Repeat(Pattern, SideBySide)];

    private IEnumerable<string> Names()
    {
        string Name(string role, int k) =>
            role switch
            {
                "re" => Pattern.Contains("im", StringComparison.Ordinal) ? "ReG" : "G",
                "im" => "ImG",
                _ => "error",
            } + (SideBySide > 1 ? Invariant($"_{k}") : "");
        IEnumerable<string> values = Enumerable.Range(0, SideBySide).SelectMany(k => Pattern.Split(',').Select(role => Name(role, k)));
        return [.. Arrangement == Arrangement.Flavours ? ["flavour"] : (string[])[], Axis.Name, .. values];
    }

    /// <summary>A few poles or a band of them, with particle-hole symmetry where the table has only one part.</summary>
    private Complex[] Function(bool susceptibility, bool selfEnergy)
    {
        bool boson = Axis.Mesh is IThermalMesh { Statistic: Statistic.Boson };
        bool symmetric = (Axis.Mesh is IFrequencyMesh and IThermalMesh && !ComplexPatterns.Contains(Pattern)) || random.Next(3) == 0;
        (double centre, double width) = (2 * random.NextDouble() - 1, 0.3 + 2 * random.NextDouble());
        (double Energy, double Weight)[] poles =
        [
            .. Enumerable
                .Range(0, Pick(1, 2, 3, 40))
                .Select(_ => (centre + width * (2 * random.NextDouble() - 1), 0.1 + random.NextDouble())),
        ];
        if (symmetric)
            poles = [.. poles, .. poles.Select(pole => (-pole.Energy, pole.Weight))];
        double scale =
            (boson || selfEnergy ? 0.2 + 3 * random.NextDouble() : 1) * (susceptibility ? -1 : 1) / poles.Sum(pole => pole.Weight);
        var sum = PoleSum.Scalar(Axis.Beta, [.. poles.Select(pole => (pole.Energy, scale * pole.Weight * (boson ? pole.Energy : 1)))]);

        double constant =
            selfEnergy && Axis.Mesh is IFrequencyMesh && Pattern.StartsWith("re,", StringComparison.Ordinal)
                ? 6 * random.NextDouble() - 3
                : 0;
        Complex Part(Complex value) =>
            Pattern switch
            {
                "re" or "re,err" when Axis.Mesh is RealFrequency => -value.Imaginary / Math.PI,
                "re" or "re,err" => value.Real + Jitter(),
                "im" or "im,err" => new(0, value.Imaginary + Jitter()),
                _ => value + constant + new Complex(Jitter(), Jitter()),
            };
        return [.. Axis.ValuesOf(sum).Select(Part)];
    }

    private double Jitter() => Axis.Mesh is RealFrequency ? 0 : Noise * Normal.Sample(random, 0, 1);
}

internal enum Arrangement
{
    Alone,
    SideBySide,
    Blocks,
    Flavours,
}

internal enum Description
{
    None,
    Header,
    Flag,
}
