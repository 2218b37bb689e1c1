using Gf.Typed.Disorder;
using Gf.Typed.Lattices;

namespace Gf.Typed.Cli;

internal sealed class CpaCommand : ModelCommand
{
    private readonly Option<string?> name = new("--lattice") { Description = LatticeFlags.About, HelpName = "NAME" };
    private readonly Option<ImmutableArray<double>?> energies = Flags.List("--energies", "The on-site energy of each species.", "-0.3,0.3");
    private readonly Option<ImmutableArray<double>?> concentrations = Flags.List(
        "--concentrations",
        "Their shares of the sites, which sum to 1.",
        "0.3,0.7"
    );
    private readonly Option<ImmutableArray<double>?> hopping = Flags.List(
        "--hopping",
        "For BEB: the factor of a bond between each two species, row after row.",
        "1,0.3,0.3,1.2"
    );

    public CpaCommand()
        : base("cpa", "A random alloy in the coherent potential approximation; with --hopping, in that of Blackman, Esterling and Berk.") =>
        AddFlags(name, energies, concentrations, hopping);

    protected override string NameOf(ParseResult call) =>
        call.GetValue(name) ?? throw new Refusal("name the lattice, as in --lattice bethe.");

    protected override string TitleOf(ParseResult call) => $"{(call.GetValue(hopping) is null ? "CPA" : "BEB")} on {base.TitleOf(call)}";

    protected override Report Run(ParseResult call)
    {
        ModelLattice lattice = LatticeOf(call);
        ImmutableArray<double> levels =
                call.GetValue(energies) ?? throw new Refusal("give the species, as in --energies=-0.3,0.3 --concentrations=0.3,0.7."),
            shares = call.GetValue(concentrations) ?? throw new Refusal("give --concentrations, one for each of the energies.");
        if (levels.Length != shares.Length)
            throw new Refusal($"there are {levels.Length} energies but {shares.Length} concentrations.");
        var alloy = new Alloy(lattice, levels.Select((level, a) => new Species(shares[a], level)));
        Matrix? bonds = BondsOf(call, levels.Length);

        double mu = MuOf(call, (beta, n) =>
            bonds is null ? Cpa.ChemicalPotential(alloy, beta, n) : Beb.ChemicalPotential(alloy, bonds, beta, n)
        );
        AlloySolution<TMesh> Solve<TMesh>(TMesh mesh, double eta)
            where TMesh : IFrequencyMesh =>
            bonds is null ? Refusal.Unless(Cpa.Solve(mesh, alloy, mu, eta)) : Refusal.Unless(Beb.Solve(mesh, alloy, bonds, mu, eta));

        double widest =
            (bonds?.HermitianPart().Eigen().Values.Max(Math.Abs) ?? 0) * Math.Max(-lattice.Min, lattice.Max) + 1e-3 * lattice.HalfBandwidth;
        (double min, double max) = bonds is null ? (lattice.Min, lattice.Max) : (-widest, widest);
        (min, max) = (min + levels.Min() - mu, max + levels.Max() - mu);
        Frequencies frequencies = FrequenciesOf(call, (min, max), lattice.HalfBandwidth);
        var result = new AlloyReport(alloy, frequencies, Solve(frequencies.Mesh, frequencies.Eta))
        {
            Occupations = BetaOf(call) is { } given
                ?
                [
                    .. Solve(PadeFrequencies.Covering(given, Math.Max(-min, max)), 0)
                        .Components.Select(g => g.Density(Tail.Of(1)).Scalar.Real),
                ]
                : null,
        };
        if (result.SelfEnergy is null)
            Warn(call, "the self-energy of BEB is infinite for a concentration of 0, and is left out.");

        Save(call, result.Functions());
        Draw(call, () =>
            frequencies.Mesh is RealFrequency ? WithoutSpikes(result.Spectra()) : Plot.Of(frequencies.Typed(result.Green.Average))
        );
        (string Name, Gf<IFrequencyMesh> Function)[] columns = result.Columns();
        return new(
            TableOf(
                call,
                ["Re z", "Im z", .. columns.SelectMany(column => (string[])[$"Re {column.Name}", $"Im {column.Name}"])],
                frequencies.Points.Select(
                    (z, i) => (string[])[.. Parts(z), .. columns.SelectMany(column => Parts(column.Function[i, 0, 0]))]
                ),
                $"{alloy}; {frequencies}.\n{result.Summary}."
            ),
            result.Json
        );
    }

    private Matrix? BondsOf(ParseResult call, int count) =>
        call.GetValue(hopping) is not { } numbers ? null
        : numbers.Length == count * count ? Matrix.Create(count, count, (a, b) => numbers[a * count + b])
        : throw new Refusal($"--hopping takes the {count}x{count} matrix row after row: {count * count} numbers, not {numbers.Length}.");
}
