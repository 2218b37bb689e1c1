using System.Numerics;
using System.Runtime.InteropServices;
using Gf.Typed.Molecules;

namespace Gf.Typed.Gw;

/// <summary>How the correlation becomes a static, Hermitian potential V.</summary>
public enum StaticMode
{
    /// <summary>V_pq is the mean of Re Sigma_pq at e_p and at e_q.</summary>
    A,

    /// <summary>V_pp is Re Sigma_pp at e_p, and the other elements are taken at the middle of the gap.</summary>
    B,

    /// <summary>All of V is Sigma at the middle of the gap.</summary>
    C,

    /// <summary>For molecules: by the similarity renormalisation group (Marie and Loos), which damps every term whose pole is close.</summary>
    Regularised,
}

/// <summary>Quasiparticle self-consistent GW: orbitals and levels are those of the Hartree-Fock matrix plus a static correlation, and forget the start.</summary>
public sealed record QsGw : SelfConsistentGw
{
    /// <summary>By default B.</summary>
    public StaticMode Mode { get; init; } = StaticMode.B;

    /// <summary>s of the regularised mode, in 1 / hartree^2: poles closer than 1 / sqrt(2 s) fade. It takes the place of eta.</summary>
    public double Flow
    {
        get;
        init => field = Require.Positive(value, nameof(Flow));
    } = 500;

    private protected override string Name => "qsGW";

    private protected override string? NotForCrystals =>
        Mode == StaticMode.Regularised ? "The regularised mode is for molecules. Take mode A, B or C for a crystal." : null;

    private protected override string Details =>
        Invariant($" in mode {Mode}{(Mode == StaticMode.Regularised ? Invariant($" to s = {Flow}") : "")}");

    /// <summary>
    /// For each channel two matrices between the first orbitals: the eigenvectors of one are the orbitals, and the expectation values of the other their levels.
    /// In mode B they differ, since its orbitals are those of Sigma in the gap alone; taken from one matrix, close levels would turn into each other for ever.
    /// </summary>
    private protected override double[] StateOf<T>(IGwSystem<T> start) =>
        Roothaan<T>.Flat([.. start.Channels.Select(levels => Diagonal<T>([.. levels])).SelectMany(h => (Dense<T>[])[h, h])]);

    private protected override (IGwSystem<T> G0, Func<int, IChannel<T>, (double[] Next, double[] Error)> Update) Rebuilt<T>(
        IGwSystem<T> start,
        double[] state
    )
    {
        int n = start.Channels[0].Length;
        T[] all = [.. MemoryMarshal.Cast<double, T>(state)];
        ImmutableArray<(double[] Levels, Dense<T> Turn)> solved = Ranks.Map([.. Enumerable.Range(0, start.Channels.Length)], channel =>
        {
            Dense<T> both = new(all, 2 * channel * n * n, 2 * n, n, n),
                rows = HermitianEigen.Of(both.RowRange(0, n)).Vectors.Adjoint(),
                images = Product.Of(rows, both.RowRange(n, n));
            double[] levels =
            [
                .. Enumerable.Range(0, n).Select(p => Vectors.Dot<double>(Vectors.Doubles(rows.Row(p)), Vectors.Doubles(images.Row(p)))),
            ];
            return ((double[])[.. levels.Order()], rows.Picked([.. Enumerable.Range(0, n).OrderBy(p => levels[p])]).Adjoint());
        });
        IGwSystem<T> g = start.With([.. solved.Select(one => one.Levels)], [.. solved.Select(one => one.Turn)]);
        (double[], double[]) Update(int channel, IChannel<T> sigma)
        {
            (Dense<T> h, Dense<T> ofLevels) = Hamiltonians(g, channel, sigma);
            Dense<T> change = new(n, n),
                turn = solved[channel].Turn;
            double[] importance = Importance(g, channel);
            for (int p = 0; p < n; p++)
                for (int q = 0; q < n; q++)
                    change[p, q] =
                        (p == q ? ofLevels[p, p] - Scalar.From<T>(sigma.Levels[p]) : h[p, q])
                        * Scalar.From<T>(Math.Sqrt(importance[p] * importance[q]));
            Dense<T> AtStart(Dense<T> m) => Product.Of(Product.Of(turn, m), turn.Adjoint()).Mirrored();
            return (Roothaan<T>.Flat([AtStart(h), AtStart(ofLevels)]), Roothaan<T>.Flat([AtStart(change)]));
        }
        return (g, Update);
    }

    private static Dense<T> Diagonal<T>(double[] levels)
        where T : unmanaged, INumberBase<T>
    {
        var diagonal = new Dense<T>(levels.Length, levels.Length);
        foreach ((int p, double level) in levels.Index())
            diagonal[p, p] = Scalar.From<T>(level);
        return diagonal;
    }

    /// <summary>A level that depends on itself is the root of its own equation, which is the same at the end and steadier on the way.</summary>
    private (Dense<T> OfOrbitals, Dense<T> OfLevels) Hamiltonians<T>(IGwSystem<T> g, int channel, IChannel<T> sigma)
        where T : unmanaged, INumberBase<T>
    {
        ImmutableArray<double> levels = sigma.Levels;
        (double top, double bottom) = g.GapOf(channel);
        (int first, int count) = g.Correlated.GetOffsetAndLength(levels.Length);
        double middle = (top + bottom) / 2;
        Dense<T> fock = sigma.Fock,
            h = fock.Copy();
        h.Part(first, first, count, count)
            .Add(
                1,
                Mode == StaticMode.Regularised ? sigma.Flowed(Flow) : sigma.ByRows(p => Mode == StaticMode.A ? levels[p] : middle, Eta)
            );
        Dense<T> ofLevels = Mode == StaticMode.B ? Diagonal<T>([.. levels.Select((_, p) => Scalar.Real(h[p, p]))]) : h;
        double Level(double bare, double level, PoleSum sum) =>
            Mode switch
            {
                StaticMode.C => bare + sum.At(new(middle, Eta)).Real,
                StaticMode.Regularised => sum.NearestFlowed(bare, level, Flow).Energy,
                _ => Followed(bare, level, sum).Energy,
            };
        foreach ((int i, double level) in sigma.Diagonals(g.Correlated, (p, sum) => Level(Scalar.Real(fock[p, p]), levels[p], sum)).Index())
            ofLevels[first + i, first + i] = Scalar.From<T>(level);
        return (h, ofLevels);
    }
}
