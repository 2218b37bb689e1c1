using Gf.Typed.Impurity;
using Gf.Typed.Lattices;
using static Gf.Typed.Tests.Impurities;

namespace Gf.Typed.Tests;

/// <summary>Without interaction every form follows from G by Wick's theorem, also where no hybridisation line can show it.</summary>
public class TwoParticleLaws
{
    private const double Beta = 2;

    [Theory]
    [InlineData(0.0, BlockOrder.AABB)]
    [InlineData(0.9, BlockOrder.AABB)]
    [InlineData(0.9, BlockOrder.ABBA)]
    [Trait("Speed", "Slow")]
    public void AllFormsObeyWicksTheorem(double coupling, BlockOrder order)
    {
        var bath = Blocks.Of(
            ("a", Sites(Matrix.Of([-0.4, new(0.5, 0.4)], [new(0.5, -0.4), 0.3]), [0.3, -0.2], coupling * Matrix.Identity(2))),
            ("b", new AndersonModel(0.2, (-0.5, coupling)))
        );
        var options = new TwoParticleOptions((TwoParticleForms)63)
        {
            Bosonic = 2,
            Fermionic = 1,
            LegendreCount = 2,
            Times = 3,
            Order = order,
        };
        TwoParticleResults g2 = new CtHyb { Cycles = coupling == 0 ? 120_000 : 16_000, TwoParticle = options }
            .Solve(ImpurityProblem.FromBath(Beta, bath, FermionOperator.Zero, 8).ThrowIfFail())
            .ThrowIfFail()
            .TwoParticle!;
        var mesh = new Matsubara<Fermion>(Beta, 400);
        (var inFrequency, var inTime) = (
            bath.Map(model => mesh.Sample(model.Green.At)),
            bath.Map(model => model.Green.ToImaginaryTime(new ImaginaryTime<Fermion>(Beta, 2001)))
        );
        Complex[][] transforms =
        [
            .. Enumerable.Range(0, 2).Select(l => Enumerable.Range(-700, 1401).Select(o => Transform(o, l)).ToArray()),
        ];

        foreach ((string first, string second) in from x in bath.Names from y in bath.Names select (x, y))
        {
            string[] blocks = order == BlockOrder.AABB ? [first, first, second, second] : [first, second, second, first];
            Complex Wick(int[] e, Func<string, int, int, int, int, Complex> g)
            {
                Complex Pair(int i, int j) => blocks[i] == blocks[j] ? g(blocks[i], i, j, e[i], e[j]) : 0;
                return Pair(1, 0) * Pair(3, 2) - Pair(3, 0) * Pair(1, 2);
            }
            Complex AtFrequencies(int[] e, params int[] n) =>
                Beta * Wick(e, (block, i, j, a, b) => n[i] == n[j] ? inFrequency[block][400 + n[i], a, b] : 0);
            Complex Channel(bool ph, int[] e, int m, int n, int k) =>
                ph ? AtFrequencies(e, n, n + m, k + m, k) : AtFrequencies(e, n, m - k - 1, m - n - 1, k);
            Complex InLegendre(bool ph, int[] e, int m, int l, int r) =>
                (
                    from n in Enumerable.Range(-150, 300)
                    from k in ph && m == 0 ? Enumerable.Range(-150, 300) : new[] { n, m - n - 1 }.Distinct()
                    select (n, k)
                ).Aggregate(Complex.Zero, (sum, at) =>
                    sum
                    + transforms[l][701 + 2 * at.n + m]
                        * Channel(ph, e, m, at.n, at.k)
                        * Complex.Conjugate(transforms[r][701 + 2 * at.k + m])
                );
            Complex AtTimes(int[] e, params double[] t) =>
                Wick(e, (block, i, j, a, b) => (t[i] < t[j] ? -1 : 1) * inTime[block][(int)(2000 * ((t[i] - t[j] + 1) % 1) + 0.5), a, b]);
            IEnumerable<double> Inside(int bin, int count) =>
                Enumerable.Range(0, count).Select(k => Math.Max(0, bin / 2.0 - 0.25) + (k + 0.5) / count * (bin == 1 ? 0.5 : 0.25));

            void Compare<TOuter, TInner>(
                Estimate<Blocks<Blocks<TwoParticle<Product<TOuter, Product<TInner, TInner>>>>>>? found,
                Func<int[], int, int, int, Complex> expected
            )
                where TOuter : IMesh
                where TInner : IMesh
            {
                var value = found!.Value[first][second];
                ((_, int b, int c, int d), int inner, int area) = (
                    value.Shape,
                    value.Mesh.Second.First.Size,
                    value.Pairs.Rows * value.Pairs.Columns
                );
                Complex[] wick =
                [
                    .. Enumerable
                        .Range(0, value.Pairs.Values.Length)
                        .Select(i =>
                            expected(
                                [i % area / (b * c * d), i / (c * d) % b, i / d % c, i % d],
                                i / area / (inner * inner),
                                i / area / inner % inner,
                                i / area % inner
                            )
                        ),
                ];
                double size = wick.Max(z => z.Magnitude);

                // The sums and the quadrature here are good to three digits.
                Within(
                    wick,
                    value.Pairs.Values,
                    [.. found.Error[first][second].Pairs.Values.ToArray().Select(error => error + 3e-4 * size)],
                    0.15 * size
                );
            }
            Compare(g2.InFrequencies, (e, x, y, z) => AtFrequencies(e, x - 1, y - 1, z - 1, x - y + z - 1));
            Compare(g2.ParticleHole, (e, m, n, k) => Channel(true, e, m - 1, n - 1, k - 1));
            Compare(g2.ParticleParticle, (e, m, n, k) => Channel(false, e, m - 1, n - 1, k - 1));
            Compare(g2.ParticleHoleLegendre, (e, m, l, r) => InLegendre(true, e, m - 1, l, r));
            Compare(g2.ParticleParticleLegendre, (e, m, l, r) => InLegendre(false, e, m - 1, l, r));
            Compare(g2.InTime, (e, x, y, z) =>
                (from p in Inside(x, 8) from q in Inside(y, 9) from r in Inside(z, 10) select AtTimes(e, p, q, r, 0)).Aggregate(Complex.Add)
                / 720
            );
        }
    }

    /// <summary>sqrt(2l + 1) times the integral of exp(i pi o t) P_l(2t - 1) over (0, 1), for l = 0 and 1.</summary>
    private static Complex Transform(int o, int l)
    {
        (Complex k, double end) = (new(0, Math.PI * o), o % 2 == 0 ? 1 : -1);
        return o == 0 ? 1 - l
            : l == 0 ? (end - 1) / k
            : Math.Sqrt(3) * ((end + 1) / k - 2 * (end - 1) / (k * k));
    }
}
