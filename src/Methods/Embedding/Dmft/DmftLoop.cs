using LanguageExt;
using LanguageExt.Common;
using Green = Gf.Typed.Blocks<Gf.Typed.Gf<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;
using Sigma = Gf.Typed.Blocks<Gf.Typed.SelfEnergy<Gf.Typed.Matsubara<Gf.Typed.Fermion>>>;

namespace Gf.Typed.Embedding;

/// <summary>
/// The map of DMFT. Its numbers are, for each impurity and spin, the double counting, the static part of Sigma, and the dynamic part at the positive
/// frequencies. Its memo is the number of the iteration, mu, and the two residuals before.
/// </summary>
internal sealed class DmftLoop(Dmft options, DmftLattice lattice, ImmutableArray<Sigma> zero, ImmutableArray<Green> free, double firstMu)
{
    /// <summary>The frequencies at which a noisy Sigma is compared, and the error bars by which it may change.</summary>
    private const int Compared = 10,
        Sigmas = 3;

    private readonly Matsubara<Fermion> mesh = zero[0].Values[0].Mesh;

    private readonly ImmutableArray<DmftSite> sites = [.. free.Select((g, i) => new DmftSite(options, i, lattice.Atoms[i], g))];

    /// <summary>What a checkpoint must agree in.</summary>
    public string Name
    {
        get
        {
            string filling = options.Mu is { } mu
                ? Invariant($"mu {mu}")
                : Invariant($"{options.Electrons ?? lattice.Electrons:G8} electrons");
            double interaction = sites.Sum(site => site.Interaction.Terms.Sum(term => term.Coefficient.Magnitude)),
                norm = free.Sum(green => green.Values.Sum(g => Vectors.Norm(g.Values)));
            return Invariant($"DMFT by {options.Solver.Name} at beta {options.Beta} and {filling}, ")
                + Invariant($"with the interaction {interaction:G8} on a lattice with G {norm:G6}");
        }
    }

    /// <summary>Why an iteration after the first could not be made.</summary>
    public string? Setback { get; private set; }

    public static Fin<DmftLoop> Of(Dmft options, DmftLattice lattice)
    {
        var mesh = new Matsubara<Fermion>(options.Beta, options.Frequencies);
        ImmutableArray<Sigma> zero =
        [
            .. lattice.Atoms.Select(atoms =>
                Blocks.Of(
                    atoms
                        .SelectMany(atom => atom.Up.Concat(atom.Down))
                        .CountBy(flavour => flavour.Block)
                        .Select(spin => (spin.Key, SelfEnergy.Of(0, mesh.Tabulate(_ => Matrix.Zero(spin.Value, spin.Value)))))
                )
            ),
        ];
        string Described(ImmutableArray<Sigma> all) =>
            string.Join("; ", all.Select(sigma => $"{BlockStructure.Sizes(sigma.Map(one => one.Static.Rows))} on {sigma.Values[0].Mesh}"));
        if (!options.Start.IsEmpty && !options.Start.Select(Form).SequenceEqual(zero.Select(Form)))
            return new Failure(
                Cause.UnsuitableData,
                $"The self-energy to start from has {Described(options.Start)}, and the loop needs {Described(zero)}."
            );

        // With a fixed mu the filling is not known yet, so the blocks and the start are those at the filling of the lattice.
        return from mu in ChemicalPotentialOf(lattice, zero, options.Electrons ?? lattice.Electrons, 0)
               from free in lattice.LocalGreen(zero, mu)
               select new DmftLoop(options, lattice, zero, free, mu);
    }

    public double[] Start()
    {
        ImmutableArray<Blocks<Matrix>> density = [.. free.Select(green => green.Map(Charges.OfUnitWeight))],
            potential = [.. density.Select(PotentialOf)],
            constants = options.DoubleCounting is null ? [.. density.Select((n, i) => sites[i].Hartree(n))] : potential;
        return ToNumbers(
            options.Start.IsEmpty ? [.. zero.Select((sigma, i) => sigma.Zip(constants[i], (s, v) => s + v))] : options.Start,
            potential
        );
    }

    public Fin<FixedPoint.Step<State>> Step(double[] numbers, double[] memo)
    {
        (int iteration, double guess, double before, double earlier) = memo is [var a, var b, var c, var d]
            ? ((int)a, b, c, d)
            : (0, firstMu, 1, 1);
        (ImmutableArray<Sigma> sigma, ImmutableArray<Blocks<Matrix>> potential) = FromNumbers(numbers);
        ImmutableArray<Sigma> net = Net(sigma, potential);
        Fin<FixedPoint.Step<State>> step =
            from mu in MuFor(net, guess)
            from local in lattice.LocalGreen(net, mu)
            from answers in Failure.FirstOf(
                sites.Select(
                    (site, i) =>
                        site.Solve(options.Solver, local[i], sigma[i], iteration * sites.Length + i, options.Iteration.Cancellation)
                            .In($"impurity {i}")
                )
            )
            let state = new State(mu, answers, [.. answers.Select(one => PotentialOf(one.Answer.Density))])
            let excess = options.Solver.IsStochastic ? Excess(sigma, state) : 0
            select new FixedPoint.Step<State>(
                state,
                ToNumbers([.. answers.Select(one => one.Answer.Sigma)], state.Potential),
                options.Solver.IsStochastic ? [excess, before, earlier] : null,
                [iteration + 1, mu, excess, before]
            );
        Setback = step.IsFail && !Ranks.Cancelled(options.Iteration.Cancellation) ? ((Error)step).Message : null;
        return step;
    }

    public Fin<DmftSolution> Solution(Iterated<State> run)
    {
        ImmutableArray<Sigma> sigma = [.. run.State.Answers.Select(one => one.Answer.Sigma.Map(Causal))],
            net = Net(sigma, run.State.Potential);
        return from mu in MuFor(net, run.State.Mu)
               from local in lattice.LocalGreen(net, mu)
               from electrons in lattice.ElectronsAt(net, mu)
               select new DmftSolution(
                   mu,
                   electrons,
                   [
                       .. run.State.Answers.Select(
                        (one, i) =>
                            new DmftImpurity(
                                sigma[i],
                                one.Errors,
                                local[i],
                                run.State.Potential[i],
                                sites[i].Structure,
                                one.Answer.Solution
                            )
                            {
                                DoubleCountingEnergy = options.DoubleCounting?.Energy(one.Answer.Density) ?? 0,
                            }
                    ),
                   ],
                   run.Residuals
               );
    }

    private static Blocks<(int, Matsubara<Fermion>)> Form(Sigma sigma) => sigma.Map(one => (one.Static.Rows, one.Mesh));

    private static Fin<double> ChemicalPotentialOf(DmftLattice lattice, ImmutableArray<Sigma> sigma, double electrons, double guess)
    {
        Error? setback = null;
        double At(double mu) =>
            lattice
                .ElectronsAt(sigma, mu)
                .IfFail(error =>
                {
                    setback ??= error;
                    return electrons;
                });
        Fin<double> found = Filling.Mu(At, electrons, guess, sigma[0].Values[0].Mesh.Beta);
        return setback ?? found;
    }

    private static ImmutableArray<Sigma> Net(ImmutableArray<Sigma> sigma, ImmutableArray<Blocks<Matrix>> potential) =>
        [.. sigma.Select((one, i) => one.Zip(potential[i], (s, v) => s - v))];

    /// <summary>Noise and extrapolation can make a weak damping negative.</summary>
    private static SelfEnergy<Matsubara<Fermion>> Causal(SelfEnergy<Matsubara<Fermion>> sigma) =>
        sigma.MapDynamic(g =>
        {
            Complex[] values = [.. g.Data];
            for (int i = 0; i < values.Length; i++)
                if (i % g.Area % (g.Rows + 1) == 0 && values[i].Imaginary > 0 == i >= values.Length / 2)
                    values[i] = values[i].Real;
            return new Gf<Matsubara<Fermion>>(g.Mesh, g.Rows, g.Rows, values);
        });

    private Fin<double> MuFor(ImmutableArray<Sigma> net, double guess) =>
        options.Mu is { } mu ? mu : ChemicalPotentialOf(lattice, net, options.Electrons ?? lattice.Electrons, guess);

    private Blocks<Matrix> PotentialOf(Blocks<Matrix> density) => options.DoubleCounting?.Potential(density) ?? density.Map(n => 0 * n);

    /// <summary>
    /// The most by which the new Sigma differs from the old beyond its error bars. The real part counts as the shift of a quasiparticle, Z times itself:
    /// in an insulator it swings with the noise of mu, and moves nothing.
    /// </summary>
    private double Excess(ImmutableArray<Sigma> old, State state) =>
        (
            from i in Enumerable.Range(0, old.Length)
            from spin in old[i].Names
            let sigma = state.Answers[i].Answer.Sigma[spin].Total()
            let change = sigma - old[i][spin].Total()
            from at in Enumerable.Range(mesh.Count * change.Area, Compared * change.Area)
            let weight = 1 / (1 + Math.Abs(sigma.Data[at].Imaginary) / mesh[at / change.Area])
            select double.Hypot(weight * change.Data[at].Real, change.Data[at].Imaginary)
                - Sigmas * (state.Answers[i].Errors?[spin].Data[at].Real ?? 0)
        )
            .Append(0)
            .Max();

    private double[] ToNumbers(ImmutableArray<Sigma> sigma, ImmutableArray<Blocks<Matrix>> potential) =>
        [
            .. from i in Enumerable.Range(0, zero.Length)
            from spin in zero[i].Names
            let one = sigma[i][spin]
            from z in potential[i][spin].Data.Concat(one.Static.Data).Concat(one.Dynamic.Data.Skip(mesh.Count * one.Dynamic.Area))
            from x in new[] { z.Real, z.Imaginary }
            select x,
        ];

    private (ImmutableArray<Sigma>, ImmutableArray<Blocks<Matrix>>) FromNumbers(double[] numbers)
    {
        (int end, var half) = (0, new Matsubara<Fermion>(mesh.Beta, mesh.Count, positiveOnly: true));
        Complex[] Next(int count) =>
            [.. System.Runtime.InteropServices.MemoryMarshal.Cast<double, Complex>(numbers.AsSpan(end..(end += 2 * count)))];
        (Matrix Potential, SelfEnergy<Matsubara<Fermion>> Sigma) Of(int n) =>
            (
                new(Next(n * n), n, n),
                Causal(
                    SelfEnergy.Of(new Matrix(Next(n * n), n, n), new Gf<Matsubara<Fermion>>(half, n, n, Next(half.Size * n * n)).Unfolded())
                )
            );
        Blocks<(Matrix Potential, SelfEnergy<Matsubara<Fermion>> Sigma)>[] all =
        [
            .. zero.Select(sigma => sigma.Map(one => Of(one.Static.Rows))),
        ];
        return ([.. all.Select(both => both.Map(one => one.Sigma))], [.. all.Select(both => both.Map(one => one.Potential))]);
    }

    public sealed record State(
        double Mu,
        ImmutableArray<(DmftSolver.Answer Answer, Green? Errors)> Answers,
        ImmutableArray<Blocks<Matrix>> Potential
    );
}
