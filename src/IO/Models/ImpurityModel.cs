using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>An impurity problem as a TOML file gives it, with what is to be measured.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Solver">The options.</param>
/// <param name="Orbitals">The spins of the orbitals, if the names of the blocks tell them.</param>
/// <param name="Files">The other files that the model names.</param>
public sealed record ImpurityModel(ImpurityProblem Problem, CtHyb Solver, SpinOrbitals? Orbitals, ImmutableArray<string> Files)
{
    private static readonly string[] Baths = ["energies", "lattice", "g0", "delta"];

    /// <summary>How the table of the bath was understood; null if the model names no table.</summary>
    public string? ReadAs { get; init; }

    /// <summary>Reads a model. A key without a meaning is an error, as is a Hamiltonian that is not Hermitian or a bath that is not causal.</summary>
    public static Fin<ImpurityModel> Read(string file) =>
        FileProblem.Catch(file, Cause.Unreadable, () => ModelTable.Read(file, model => model.Checked(() => Of(model))));

    private static ImpurityModel Of(ModelTable model)
    {
        (ModelTable bath, Func<SpinOrbitals, Matrix?, FermionOperator> interaction) = (model.Table("bath"), ModelParts.Interaction(model));
        SpinOrbitals? orbitals = null;
        FermionOperator On(Blocks<int> sizes) =>
            (orbitals = SpinOrbitals.Recognise(sizes)) is not null ? model.Checked(() => interaction(orbitals, null))
            : (model.Number("U"), model.Number("J") ?? 0, model.Number("U_prime") ?? 0) == (0, 0, 0) ? FermionOperator.Zero
            : throw new FileProblem(
                $"the interaction needs the blocks in pairs of one size, as up and down or up_0 and down_0, and their sizes are {sizes}."
            );
        string[] given = [.. Baths.Where(bath.Has)];
        if (given.Length > 1)
            throw bath.Problem(given[1], $"does not go with bath.{given[0]}");
        BathFile? file = given is ["g0" or "delta"] ? BathFile.Read(model, bath, given[0]) : null;
        ImpurityProblem problem = file is null ? FromNumbers(model, bath, On) : FromFile(model, bath, given[0], file.Blocks, On);
        CtHyb solver = Measured(model.Table("measure"), ModelParts.MonteCarlo(model), orbitals);
        return new(problem, solver, orbitals, [.. model.Files]) { ReadAs = file?.ReadAs };
    }

    private static ImpurityProblem FromNumbers(ModelTable model, ModelTable bath, Func<Blocks<int>, FermionOperator> interaction)
    {
        double beta = model.Positive("beta") ?? throw model.Missing("beta", "the inverse temperature");
        ModelLattice? lattice = ModelParts.Lattice(bath, "lattice");
        int frequencies = ModelParts.Frequencies(model, beta, lattice?.Reach ?? 0);
        ModelTable couplings = lattice is null ? bath.Table("couplings") : new([], "", "");
        Blocks<Matrix> levels = Levels(
            model,
            couplings.Keys.Any()
                ? Blocks.Of([.. couplings.Keys.Select(name => (name, couplings.Rows(name)!.Length))])
                : Blocks.Of(("up", 1), ("down", 1))
        );
        FermionOperator hamiltonian = interaction(levels.Map(h => h.Rows));
        if (lattice is not null)
        {
            var mesh = new Matsubara<Fermion>(beta, frequencies);
            return ImpurityProblem
                .FromHybridization(
                    levels.Map(h => mesh.Sample(z => lattice.Hybridization(z) * Matrix.Identity(h.Rows))),
                    levels,
                    hamiltonian
                )
                .OrProblem();
        }

        AndersonModel Sites(string block, Matrix h)
        {
            double[] energies = (bath.IsTable("energies") ? bath.Table("energies").Numbers(block) : bath.Numbers("energies")) ?? [];
            Complex[][] v = couplings.Rows(block)
                ?? (
                    energies is []
                        ? [.. Enumerable.Repeat(Array.Empty<Complex>(), h.Rows)]
                        : throw couplings.Missing(block, "a row for each orbital, with an entry for each site")
                );
            return v.Length == h.Rows && v[0].Length == energies.Length
                ? new(h, [.. energies.Select((energy, p) => (energy, Matrix.Create(h.Rows, 1, (a, _) => v[a][p])))])
                : throw couplings.Problem(
                    block,
                    $"is {v.Length}x{v[0].Length}, and must be {h.Rows}x{energies.Length}: the orbitals of h.{block} by the sites of bath.energies"
                );
        }
        return ImpurityProblem
            .FromBath(beta, Blocks.Of([.. levels.Select(h => (h.Name, Sites(h.Name, h.Value)))]), hamiltonian, frequencies)
            .OrProblem();
    }

    private static ImpurityProblem FromFile(
        ModelTable model,
        ModelTable bath,
        string key,
        Blocks<IGf> blocks,
        Func<Blocks<int>, FermionOperator> interaction
    )
    {
        if (
            blocks.Values.FirstOrDefault(g =>
                g.Rows != g.Columns
                || g.Mesh.GetType() != blocks.Values[0].Mesh.GetType()
                || !(g.Mesh is Matsubara<Fermion> || (g.Mesh is ImaginaryTime<Fermion> && key == "delta"))
            ) is
            { } odd
        )
            throw bath.Problem(
                key,
                $"holds a {odd}, and must hold square matrices on fermionic Matsubara frequencies{(key == "delta" ? " or imaginary times" : "")}"
            );
        if (
            ((IThermalMesh)blocks.Values[0].Mesh).Beta is var beta
            && model.Positive("beta") is { } given
            && Math.Abs(given / beta - 1) > 1e-6
        )
            throw model.Problem("beta", Invariant($"is {given}, and the function in bath.{key} has {beta}"));
        FermionOperator hamiltonian = interaction(blocks.Map(g => g.Rows));
        Blocks<Gf<TMesh>> On<TMesh>()
            where TMesh : IMesh => blocks.Map(g => g.Relabelled((TMesh)g.Mesh));
        if (key == "g0")
            return model.Has("h") || model.Number("mu") is not (null or 0)
                ? throw bath.Problem(key, "already holds the levels and the chemical potential, so leave out h and mu")
                : ImpurityProblem.FromWeissField(On<Matsubara<Fermion>>(), hamiltonian).OrProblem();
        Blocks<Matrix> levels = Levels(model, blocks.Map(g => g.Rows));
        return model
            .Checked(() =>
                blocks.Values[0].Mesh is Matsubara<Fermion>
                    ? ImpurityProblem.FromHybridization(On<Matsubara<Fermion>>(), levels, hamiltonian)
                    : ImpurityProblem.FromHybridization(
                        On<ImaginaryTime<Fermion>>(),
                        levels,
                        hamiltonian,
                        ModelParts.Frequencies(model, beta, 0)
                    )
            )
            .OrProblem();
    }

    /// <summary>h - mu, where h is zero in blocks of these sizes unless it is given.</summary>
    private static Blocks<Matrix> Levels(ModelTable model, Blocks<int> sizes)
    {
        Blocks<Matrix> levels = ModelParts.Levels(model) ?? sizes.Map(size => Matrix.Zero(size, size));
        foreach ((string name, Matrix h) in levels)
            if (h.ImaginaryPart().MaxNorm() > ImpurityProblem.Negligible * h.MaxNorm())
                throw model.Table("h").Problem(name, $"is not Hermitian: {h}");
        return levels.Map(h => h.HermitianPart() - (model.Number("mu") ?? 0));
    }

    private static CtHyb Measured(ModelTable measure, CtHyb solver, SpinOrbitals? orbitals)
    {
        FermionOperator Local(bool spin) =>
            orbitals is null ? throw measure.Problem("correlations", "need blocks whose names tell the spins")
            : spin ? orbitals.Sz
            : orbitals.Number;
        TwoParticleForms[]? forms = measure.Choices(
            "two_particle",
            ("times", TwoParticleForms.Times),
            ("frequencies", TwoParticleForms.Frequencies),
            ("ph", TwoParticleForms.ParticleHole),
            ("pp", TwoParticleForms.ParticleParticle),
            ("ph-legendre", TwoParticleForms.ParticleHoleLegendre),
            ("pp-legendre", TwoParticleForms.ParticleParticleLegendre)
        );
        var usual = new TwoParticleOptions(forms?.Aggregate(TwoParticleForms.None, (all, form) => all | form) ?? 0);
        return solver with
        {
            Correlations =
            [
                .. (measure.Choices("correlations", ("spin", true), ("charge", false)) ?? []).Select(spin => (Local(spin), Local(spin))),
            ],
            CorrelationTimes = measure.Whole("correlation_times", 2, 10001) ?? solver.CorrelationTimes,
            TwoParticle = forms is null or []
                ? null
                : usual with
                {
                    Bosonic = measure.Whole("bosonic", 1, 1000) ?? usual.Bosonic,
                    Fermionic = measure.Whole("fermionic", 1, 500) ?? usual.Fermionic,
                    LegendreCount = measure.Whole("legendre", 1, 500) ?? usual.LegendreCount,
                    Times = measure.Whole("times", 2, 500) ?? usual.Times,
                    NonUniformFft = measure.Flag("non_uniform_fft") ?? false,
                    Order = measure.Choice("block_order", ("AABB", BlockOrder.AABB), ("ABBA", BlockOrder.ABBA)) ?? BlockOrder.AABB,
                },
        };
    }
}
