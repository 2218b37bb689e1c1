using System.Numerics;
using System.Runtime.CompilerServices;
using static Gf.Typed.Impurity.TwoParticleForms;

namespace Gf.Typed.Impurity;

/// <summary>The two-particle function of a diagram is M_21 M_43 - M_23 M_41, for creators 1 and 3 and annihilators 2 and 4.</summary>
internal sealed class TwoParticleSums(ImpurityProblem problem, TwoParticleOptions options)
{
    /// <summary>The sums have all points of one element together.</summary>
    private readonly (TwoParticleForms Form, int First, int Second, Complex[] Batch, Tally Tally)[] all =
    [
        .. from form in options.Each
        from pair in options.Pairs(problem)
        let numbers = (int)options.Numbers(problem, form, pair.First, pair.Second)
        select (form, pair.First, pair.Second, new Complex[numbers], new Tally(2 * numbers)),
    ];

    /// <summary>The positive frequencies that the four operators reach.</summary>
    private readonly int reach = Math.Max(
        (options.Forms & Frequencies) != 0 ? 3 * options.Fermionic : 0,
        (options.Forms & (ParticleHole | ParticleParticle)) != 0 ? options.Fermionic + options.Bosonic : 0
    );

    public IEnumerable<(string, double[])> Sums => all.Select(one => (SumNames.Of(one.Form, one.First, one.Second), one.Tally.Sums));

    /// <summary>Adds a diagram whose groups are the blocks, and returns what it adds to one element near the middle.</summary>
    public double Add<T>(Lines<T>[] lines, Complex weight)
        where T : unmanaged, INumberBase<T>
    {
        BlockEnds[] ends = [.. problem.Levels.Select((block, b) => BlockEnds.Of(lines[b], problem.FirstOf(block.Name), block.Value.Rows))];
        Dense<Complex>[][] transformed = [.. ends.Select(block => reach == 0 ? [] : block.InFrequencies(reach, options.NonUniformFft))];
        (int outer, int inner) = options.Points(all[0].Form);
        ref Complex probe = ref all[0].Batch[(outer / 2 * inner + inner / 2) * inner + Math.Max(0, inner / 2 - 1)];
        Complex before = probe;
        weight /= problem.Beta;
        foreach ((TwoParticleForms form, int first, int second, Complex[] batch, _) in all)
        {
            int[] blocks = options.BlocksOf(first, second),
                sizes = Array.ConvertAll(blocks, b => ends[b].Orbitals);
            (bool direct, bool exchange, int elements) = (
                blocks[0] == blocks[1],
                blocks[0] == blocks[3],
                sizes[0] * sizes[1] * sizes[2] * sizes[3]
            );
            for (int e = 0; e < elements; e++)
            {
                int[] orbitals =
                [
                    e / (sizes[1] * sizes[2] * sizes[3]),
                    e / (sizes[2] * sizes[3]) % sizes[1],
                    e / sizes[3] % sizes[2],
                    e % sizes[3],
                ];
                Span<Complex> sums = batch.AsSpan(e * (batch.Length / elements), batch.Length / elements);
                if (form is Frequencies or ParticleHole or ParticleParticle)
                {
                    Dense<Complex> Link(int annihilator, int creator) =>
                        transformed[blocks[creator]][orbitals[annihilator] * sizes[creator] + orbitals[creator]];
                    if (direct)
                        AddProduct(form, weight, Link(1, 0), Link(3, 2), false, sums);
                    if (exchange)
                        AddProduct(form, -weight, Link(1, 2), Link(3, 0), true, sums);
                    continue;
                }
                Dense<Complex>? Part(bool present, int annihilator, int creator) =>
                    present ? ends[blocks[creator]].M(orbitals[annihilator], orbitals[creator]) : null;
                var corners = new FourEnds(
                    [.. blocks.Select((b, k) => ends[b].Times(orbitals[k], k % 2 == 0))],
                    Part(direct, 1, 0),
                    Part(direct, 3, 2),
                    Part(exchange, 1, 2),
                    Part(exchange, 3, 0)
                );
                if (form == Times)
                    corners.AddInTime(weight / Math.Pow(problem.Beta / (options.Times - 1), 3), options.Times, sums);
                else
                    corners.AddInLegendre(weight, options.Bosonic, options.LegendreCount, form == ParticleParticleLegendre, sums);
            }
        }
        return (probe - before).Real;
    }

    public void Close(double norm)
    {
        foreach ((_, _, _, Complex[] batch, Tally tally) in all)
        {
            tally.Add(norm, Vectors.Doubles<Complex>(batch.AsSpan()));
            Array.Clear(batch);
        }
    }

    /// <summary>Adds weight M(2, x) M(4, y), where x and y are the creators 1 and 3, or those exchanged.</summary>
    [MethodImpl(Simd.Hot)]
    private void AddProduct(
        TwoParticleForms form,
        Complex weight,
        Dense<Complex> second,
        Dense<Complex> fourth,
        bool exchanged,
        Span<Complex> sums
    )
    {
        (int outer, int inner) = options.Points(form);
        (Complex[] x, Complex[] y, int stride, int lowest) = (second.Data, fourth.Data, second.Stride, -options.Fermionic);
        for (int o = 0; o < outer; o++)
            for (int i = 0; i < inner; i++)
            {
                // The indices of the four frequencies at the first point of the last axis, and their steps along it.
                (int m, int n) = (o - outer / 2, lowest + i);
                ((int a, int b, int c, int d), (int da, int db, int dc, int dd)) = form switch
                {
                    Frequencies => ((m, n, lowest, m - n + lowest), (0, 0, 1, 1)),
                    ParticleHole => ((n, n + m, lowest + m, lowest), (0, 0, 1, 1)),
                    _ => ((n, m - lowest - 1, m - n - 1, lowest), (0, -1, 0, 1)),
                };
                if (exchanged)
                    (a, c, da, dc) = (c, a, dc, da);
                (int p, int q) = ((reach + a) * stride + reach + b, (reach + c) * stride + reach + d);
                foreach (ref Complex sum in sums.Slice((o * inner + i) * inner, inner))
                    (sum, p, q) = (sum + weight * x[p] * y[q], p + da * stride + db, q + dc * stride + dd);
            }
    }
}
