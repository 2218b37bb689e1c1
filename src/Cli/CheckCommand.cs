namespace Gf.Typed.Cli;

internal sealed class CheckCommand : FileCommand
{
    private readonly Option<bool> selfEnergy = SelfEnergyFlag();
    private readonly Option<double?> weight = Flags.NonNegative(
        "--weight",
        "The spectral weight to expect; by default 1 for fermions, and none for bosons and self-energies."
    );
    private readonly Option<double?> tolerance = Flags.NonNegative(
        "--tolerance",
        "The deviation to allow; by default what the noise of the data explains."
    );

    public CheckCommand()
        : base("check", "Test causality, the sum rule and Hermiticity.") => AddFlags(selfEnergy, weight, tolerance);

    protected override Report Run(ParseResult call)
    {
        ImmutableArray<StoredFunction> functions = Read(call);
        (string? Block, Check Check)[] results =
        [
            .. functions.SelectMany(stored => Checks(call, stored).OfType<Check>().Select(check => (stored.Block, check))),
        ];
        Draw(call, () => Plot.Of(functions));
        int failed = results.Count(result => !result.Check.Passed);
        return new(
            new Table(
                ["block", "check", "result", "deviation", "tolerance", "measured"],
                results.Select(r =>
                    new[]
                    {
                        r.Block,
                        r.Check.Name,
                        r.Check.Passed ? "ok" : "FAILED",
                        $"{r.Check.Deviation:G3}",
                        $"{r.Check.Tolerance:G3}",
                        r.Check.Detail,
                    }
                ),
                failed == 0 ? "All checks hold." : $"{failed} of {results.Length} checks failed."
            ),
            () =>
                new()
                {
                    ["passed"] = failed == 0,
                    ["checks"] = new JsonArray([
                        .. results.Select(r => new JsonObject
                        {
                            ["name"] = r.Check.Name,
                            ["block"] = r.Block,
                            ["passed"] = r.Check.Passed,
                            ["deviation"] = r.Check.Deviation,
                            ["tolerance"] = r.Check.Tolerance,
                            ["detail"] = r.Check.Detail,
                        }),
                    ]),
                },
            failed == 0 ? 0 : Refusal.Failed
        );
    }

    /// <summary>Null stands for a check that could not fail here.</summary>
    private Check?[] Checks(ParseResult call, StoredFunction stored)
    {
        if (stored.Function.Rows != stored.Function.Columns || stored.TwoParticleShape is not null)
            throw new Refusal($"{PlaceOf(call, stored)}: only square matrices can be checked.");
        double? allowed = call.GetValue(tolerance);
        bool sigma = call.GetValue(selfEnergy);
        Matrix? expected = call.GetValue(weight) is { } w ? w * Matrix.Identity(stored.Function.Rows) : null;
        bool weighs = expected is not null || (!sigma && stored.Function.Mesh is not IThermalMesh { Statistic: Statistic.Boson });

        Check?[] OnMatsubara<T>(Gf<Matsubara<T>> g, Func<Gf<Matsubara<T>>, Check> causality)
            where T : struct, IStatistic
        {
            SelfEnergy<Matsubara<T>>? split = sigma ? g.AsSelfEnergy() : null;
            Gf<Matsubara<T>> dynamic = split?.Dynamic ?? g;
            Check? sumRule =
                weighs ? dynamic.CheckSumRule(expected, allowed)
                : T.Value == Statistic.Fermion ? split?.CheckSumRule(allowed)
                : null;
            return [causality(dynamic), sumRule, g.Mesh.PositiveOnly && T.Value == Statistic.Fermion ? null : g.CheckHermiticity(allowed)];
        }
        Check?[] OnThinned<T>(Gf<ThinnedMatsubara<T>> g)
            where T : struct, IStatistic
        {
            Gf<ThinnedMatsubara<T>> dynamic = sigma ? g.AsSelfEnergy().Dynamic : g;
            if (!weighs)
                return [dynamic.CheckCausality(allowed)];

            // The weight is the jump in time, where a fit takes the function. The fit is smooth, and good to about a hundredth.
            Gf<ImaginaryTime<T>> inTime = Refusal.Unless(dynamic.To(new ImaginaryTime<T>(g.Mesh.Beta, 101)), PlaceOf(call, stored));
            return [dynamic.CheckCausality(allowed), inTime.CheckSumRule(expected, allowed ?? 0.01 * (expected?.MaxNorm() ?? 1))];
        }
        Check?[] InTime<T>(Gf<ImaginaryTime<T>> g)
            where T : struct, IStatistic =>
            [g.CheckCausality(allowed), weighs ? g.CheckSumRule(expected, allowed) : null, g.CheckHermiticity(allowed)];
        Check?[] InBasis<T>(IGf<ICompactMesh<T>> g)
            where T : struct, IStatistic
        {
            // Values from coefficients are smooth, so only the last coefficients can tell how good they are.
            Check cutoff = g.CheckCutoff(allowed);
            Gf<ImaginaryTime<T>> values = g.On(new ImaginaryTime<T>(g.Mesh.Beta, 2001), double.PositiveInfinity);
            allowed ??= Math.Max(10 * cutoff.Deviation, cutoff.Tolerance) * values.MaxNorm();
            return [.. InTime(values), g.Mesh.Basis is Ir<T> or Dlr<T> ? cutoff : null];
        }
        Check?[] OfSpectrum(Spectrum a) => [a.CheckCausality(allowed), weighs ? a.CheckSumRule(expected, allowed) : null];

        return stored.Function switch
        {
            Gf<Matsubara<Fermion>> g => OnMatsubara(g, f => f.CheckCausality(allowed)),
            Gf<Matsubara<Boson>> g => OnMatsubara(g, f => f.CheckCausality(allowed)),
            Gf<ThinnedMatsubara<Fermion>> g => OnThinned(g),
            Gf<ThinnedMatsubara<Boson>> g => OnThinned(g),
            Gf<ImaginaryTime<Fermion>> g => InTime(g),
            Gf<ImaginaryTime<Boson>> g => InTime(g),
            IGf<ICompactMesh<Fermion>> g => InBasis(g),
            IGf<ICompactMesh<Boson>> g => InBasis(g),

            // A table of real numbers on the real axis is the spectrum itself.
            Gf<RealFrequency> g => OfSpectrum(g.Equals(g.Adjoint()) ? new Spectrum(g) : g.ToSpectrum()),
            var other => throw new Refusal($"{PlaceOf(call, stored)}: there are no checks on {other.Mesh}."),
        };
    }
}
