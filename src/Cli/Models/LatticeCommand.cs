using Gf.Typed.Lattices;

namespace Gf.Typed.Cli;

internal sealed class LatticeCommand : ModelCommand
{
    private readonly Argument<string> name = new("NAME") { Description = LatticeFlags.About };

    public LatticeCommand()
        : base("lattice", "The local Green's function of a model lattice.")
    {
        Add(name);
        AddFlags();
    }

    protected override string NameOf(ParseResult call) => call.GetRequiredValue(name);

    protected override Report Run(ParseResult call)
    {
        ModelLattice lattice = LatticeOf(call);
        double mu = MuOf(call, lattice.ChemicalPotential);
        double? occupation = BetaOf(call) is { } beta ? lattice.Occupation(beta, mu) : null;
        Frequencies frequencies = FrequenciesOf(call, (lattice.Min - mu, lattice.Max - mu), lattice.HalfBandwidth);
        Gf<IFrequencyMesh> g = Evaluate(lattice, frequencies, mu);
        string summary = $"{lattice}, mu {mu:G12}{(occupation is null ? "" : $", occupation {occupation:G12}")}";

        Save(call, new StoredFunction(frequencies.Typed(g)));
        Draw(call, () => Picture(frequencies, g) with { Subtitle = summary });
        return new(
            TableOf(
                call,
                ["Re z", "Im z", "Re G", "Im G"],
                frequencies.Points.Select((z, i) => (string[])[.. Parts(z), .. Parts(g[i, 0, 0])]),
                $"{summary}; {frequencies}."
            ),
            () =>
                new()
                {
                    ["lattice"] = lattice.Name,
                    ["band"] = Report.Numbers([lattice.Min, lattice.Max]),
                    ["flatBand"] = lattice.FlatBand,
                    ["moments"] = Report.Numbers(Enumerable.Range(0, 3).Select(lattice.SpectralMoment)),
                    ["mu"] = mu,
                    ["occupation"] = occupation,
                    ["z"] = Report.List(frequencies.Points, Report.Pair),
                    ["gf"] = Report.List(g.Values.ToArray(), Report.Pair),
                }
        );
    }

    private static Gf<IFrequencyMesh> Evaluate(ModelLattice lattice, Frequencies frequencies, double mu)
    {
        try
        {
            return lattice.LocalGreen(frequencies.Mesh, mu, frequencies.Eta);
        }
        catch (ArithmeticException divergence)
        {
            throw new Refusal(divergence.Message);
        }
    }

    private static Plot Picture(Frequencies frequencies, Gf<IFrequencyMesh> g) =>
        frequencies.Mesh is RealFrequency
            ? WithoutSpikes(
                new(
                    "ω",
                    "G(ω) / π",
                    [
                        new("−Im: the DOS", g.Mesh.Points(), [.. g.Values.ToArray().Select(value => -value.Imaginary / Math.PI)]),
                        new("Re", g.Mesh.Points(), [.. g.Values.ToArray().Select(value => value.Real / Math.PI)]),
                    ]
                )
            )
            : Plot.Of(frequencies.Typed(g));
}
