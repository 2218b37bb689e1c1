namespace Gf.Typed.Laws;

/// <summary>FsCheck generators of physical inputs. Shrinking keeps a case physical and inside its <see cref="Limits"/>.</summary>
public static class Cases
{
    /// <summary>Fermionic functions: complex, positive semidefinite residues that sum to the identity.</summary>
    public static Arbitrary<PoleSum> PoleSums(Limits? limits = null) => PoleSums<Fermion>(limits);

    /// <summary>The same for either statistics. A bosonic residue has the sign of its energy, and no energy is zero.</summary>
    public static Arbitrary<PoleSum> PoleSums<TStatistic>(Limits? limits = null)
        where TStatistic : struct, IStatistic
    {
        bool boson = TStatistic.Value == Statistic.Boson;
        Limits used = limits ?? new();
        double gap = boson ? Math.Max(used.Gap, used.Energy / 1000) : used.Gap;

        // Its own inverse.
        PoleSum Signed(PoleSum g) =>
            boson ? g with { Poles = [.. g.Poles.Select(pole => (pole.Energy, Math.Sign(pole.Energy) * pole.Residue))] } : g;
        return Draw.Of(used, draw => Signed(draw.Poles(gap)), (simpler, g) => simpler.Poles(Signed(g), gap).Select(Signed));
    }

    /// <summary>Pole sums on dense meshes of odd and even sizes, with and without negative frequencies.</summary>
    public static Arbitrary<Sampled> Samples<TStatistic>(Limits? limits = null)
        where TStatistic : struct, IStatistic =>
        Both(
            PoleSums<TStatistic>(limits),
            Draw.Of<(int Extra, bool PositiveOnly)>(
                limits,
                draw => (draw.Whole(0, 100), draw.OneIn(3)),
                (_, mesh) =>
                    Enumerable
                        .Range(0, Math.Min(3, mesh.Extra))
                        .Select(extra => (extra, mesh.PositiveOnly))
                        .Concat(mesh.PositiveOnly ? [(mesh.Extra, false)] : [])
            ),
            (poles, mesh) => new Sampled(poles, mesh.Extra, mesh.PositiveOnly),
            sampled => (sampled.Poles, (sampled.Extra, sampled.PositiveOnly))
        );

    /// <summary>Every representation of the imaginary axis, from one point up. <c>PoleSum.On</c> gives exact values on those with points.</summary>
    public static Arbitrary<IImaginaryMesh<TStatistic>> Meshes<TStatistic>(Limits? limits = null)
        where TStatistic : struct, IStatistic => Draw.Of(limits, AnyMesh<TStatistic>.Make, AnyMesh<TStatistic>.Shrink);

    /// <summary>Normalised spectra of broad and narrow bands, with and without a gap.</summary>
    public static Arbitrary<ContinuousSpectrum> Spectra(Limits? limits = null) =>
        Draw.Of(limits, draw => draw.Bands(), (simpler, spectrum) => simpler.Bands(spectrum));

    /// <summary>Noise of every level in the limits, one time in three correlated.</summary>
    public static Arbitrary<GaussianNoise> Noise(Limits? limits = null) =>
        Draw.Of(limits, draw => draw.Noise(correlated: true), (simpler, noise) => simpler.Noise(noise));

    /// <summary>Data of continuous spectra with independent noise.</summary>
    public static Arbitrary<Measured> Measurements(Limits? limits = null) =>
        Both(
            Spectra(limits),
            Draw.Of(limits, draw => draw.Noise(correlated: false), (simpler, noise) => simpler.Noise(noise)),
            (truth, noise) => new Measured(truth, noise),
            measured => (measured.Truth, measured.Noise)
        );

    /// <summary>Levels with a causal self-energy, weak or strong, and their exact G.</summary>
    public static Arbitrary<DressedLevels> SelfEnergies(Limits? limits = null)
    {
        static DressedLevels Make(Draw draw)
        {
            PoleSum dynamic = draw.Poles(draw.Limits.Gap);
            Matrix Levels() => draw.Gaussian(dynamic.Orbitals, draw.Limits.Energy / 4).HermitianPart();
            return new(Levels(), Levels(), dynamic.Times(Math.Pow(draw.Limits.Energy * draw.Logarithmic((0.01, 0.5)), 2)));
        }
        IEnumerable<DressedLevels> Shrink(Simpler simpler, DressedLevels c)
        {
            // The weight is a multiple of the identity. Rounded, so that it does not drift from step to step.
            double weight = (float)c.Dynamic.Moment(1)[0, 0].Real;
            PoleSum Unit(PoleSum g) => g with { Poles = [.. g.Poles.Select(pole => (pole.Energy, pole.Residue / weight))] };
            return Simpler
                .FewerOrbitals(c.Orbitals)
                .Select(c.InBasis)
                .Concat(Simpler.Elements(c.Static, hermitian: true).Select(value => c with { Static = value }))
                .Concat(Simpler.Elements(c.Levels, hermitian: true).Select(value => c with { Levels = value }))
                .Concat(
                    simpler
                        .Poles(Unit(c.Dynamic), (limits ?? new()).Gap)
                        .Where(g => g.Orbitals == c.Orbitals)
                        .Select(g => c with { Dynamic = g.Times(weight) })
                        .Where(candidate => candidate.ToString() != c.ToString())
                )
                .Concat(weight == 1 ? [] : [c with { Dynamic = Unit(c.Dynamic) }]);
        }
        return Draw.Of(limits, Make, Shrink);
    }

    /// <summary>Propagators with a Hubbard U from a hundredth of the energy range to all of it.</summary>
    public static Arbitrary<Interacting> Interactions(Limits? limits = null) =>
        Both(
            PoleSums(limits),
            Draw.Of(
                limits,
                draw => draw.Limits.Energy * draw.Logarithmic((0.01, 1)),
                (_, u) => Simpler.Number(u, 1).Where(value => value <= (limits ?? new()).Energy)
            ),
            (g, u) => new Interacting(g, u),
            c => (c.Green, c.U)
        );

    /// <summary>Tight-binding models in one to three dimensions, on small meshes.</summary>
    public static Arbitrary<HoppingModel> Models(Limits? limits = null) =>
        Draw.Of(limits, draw => draw.Model(), (simpler, model) => simpler.Model(model));

    /// <summary>Half bandwidths from 0.001 to 1000.</summary>
    public static Arbitrary<Band> Bandwidths() =>
        Draw.Of(
            null,
            draw => new Band(draw.Logarithmic((1e-3, 1e3))),
            (_, band) => Simpler.Number(band.HalfBandwidth, 1, 2).Select(width => new Band(width))
        );

    private static Arbitrary<T> Both<TFirst, TSecond, T>(
        Arbitrary<TFirst> first,
        Arbitrary<TSecond> second,
        Func<TFirst, TSecond, T> combine,
        Func<T, (TFirst First, TSecond Second)> split
    ) =>
        Arb.From(
            from a in first.Generator
            from b in second.Generator
            select combine(a, b),
            item =>
            {
                (TFirst a, TSecond b) = split(item);
                return second.Shrinker(b).Select(other => combine(a, other)).Concat(first.Shrinker(a).Select(other => combine(other, b)));
            }
        );
}
