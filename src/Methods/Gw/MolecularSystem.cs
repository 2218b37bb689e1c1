using Gf.Typed.Molecules;
using LanguageExt;

namespace Gf.Typed.Gw;

/// <summary>A molecule for the self-consistent methods: a channel for each spin, and one W.</summary>
internal sealed record MolecularSystem(Propagator G0) : IGwSystem<double>
{
    public ImmutableArray<ImmutableArray<double>> Channels => G0.Levels;

    public Range Correlated => G0.First..G0.End;

    public string Subject => $"{G0.Field.Basis.Molecule}";

    public string Settings =>
        $"orbitals {G0.First} to {G0.End - 1}, {G0.Field.Fitting.AuxiliaryCount} and {G0.Interaction.AuxiliaryCount} auxiliary functions";

    public (double Top, double Bottom) GapOf(int channel) =>
        G0.Field.Spins[channel].Occupied is var filled and > 0 && filled < G0.OrbitalCount
            ? (G0.Levels[channel][..filled].Max(), G0.Levels[channel][filled..].Min())
            : (G0.FermiLevel, G0.FermiLevel);

    public IGwSystem<double> With(double[][] levels, Dense<double>[]? turns) =>
        new MolecularSystem(
            G0 with
            {
                Levels = [.. levels.Select(own => own.ToImmutableArray())],
                Field = turns is null
                    ? G0.Field
                    : G0.Field.With([
                        .. G0.Field.Spins.Select((spin, s) => new Orbitals(levels[s], Product.Of(spin.Columns, turns[s]), spin.Occupied)),
                    ]),
            }
        );

    public Fin<Screening[]> Screen(Func<int, FrequencyTreatment> treatment) =>
        G0.Polarisation().Screened(treatment(0)).Map(w => new[] { w });

    public TResult[] Each<TResult>(Screening[] w, Func<int, IChannel<double>, TResult> use) =>
        [.. G0.SelfEnergies(w[0]).Select(sigma => use(sigma.Spin, sigma))];
}
