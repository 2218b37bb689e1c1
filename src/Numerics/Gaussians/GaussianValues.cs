namespace Gf.Typed.Numerics;

/// <summary>Shells and their gradients at many points, one point a lane.</summary>
internal static unsafe class GaussianValues
{
    private static readonly (int Power, double Factor)[][]?[] Known = new (int, double)[SolidHarmonics.MostDegree + 1][][];

    /// <summary>Fills a row for each function; with gradients, as many rows again for each axis.</summary>
    /// <param name="shells">Those that follow each other on one centre with one l share their harmonics.</param>
    /// <param name="points">The rows x, y and z, padded to the lanes.</param>
    /// <param name="gradients">Whether they are wanted.</param>
    /// <param name="values">A column for each point.</param>
    public static void Fill(GaussianShell[] shells, Dense<double> points, bool gradients, Dense<double> values)
    {
        int functions = 0;
        foreach (GaussianShell shell in shells)
            functions += shell.Size;
        if (points.Columns % Simd.MostLanes != 0 || (values.Rows, values.Columns) != ((gradients ? 4 : 1) * functions, points.Columns))
            throw new ArgumentException("The values do not have the shape of the functions and padded points.", nameof(values));
        if (functions > 0)
            Simd.Run(new Kernel(shells, points, gradients, values));
    }

    /// <summary>Each harmonic, followed by its three derivatives.</summary>
    private static (int Power, double Factor)[][] PolynomialsOf(int l)
    {
        static (int, double)[] Derivative(SolidHarmonics.Term[] terms, int x, int y, int z) =>
            [
                .. terms
                    .Where(t => t.X >= x && t.Y >= y && t.Z >= z)
                    .Select(t => (Hermite.Index(t.X - x, t.Y - y, t.Z - z), t.Factor * Math.Max(1, x * t.X + y * t.Y + z * t.Z))),
            ];
        return Known[l] ??= [
            .. SolidHarmonics
                .Of(l)
                .SelectMany(terms =>
                    new[] { Derivative(terms, 0, 0, 0), Derivative(terms, 1, 0, 0), Derivative(terms, 0, 1, 0), Derivative(terms, 0, 0, 1) }
                ),
        ];
    }

    [MethodImpl(Simd.Hot)]
    private static void Harmonics<TLanes>(int l, TLanes* distance, TLanes* monomials, TLanes* harmonics)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        Hermite.Step[] steps = Hermite.Steps;
        monomials[0] = TLanes.All(1);
        for (int i = 1; i < Hermite.Count(l); i++)
            monomials[i] = distance[steps[i].Axis] * monomials[steps[i].Lower];
        foreach ((int Power, double Factor)[] polynomial in Known[l] ?? PolynomialsOf(l))
        {
            TLanes sum = default;
            foreach ((int power, double factor) in polynomial)
                sum = TLanes.MultiplyAdd(TLanes.All(factor), monomials[power], sum);
            *harmonics++ = sum;
        }
    }

    /// <summary>The radial factor, and its derivative over r.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Radial<TLanes>(GaussianShell shell, TLanes* square, TLanes* radial)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes value = default,
            slope = default,
            least = TLanes.All(-45);
        for (int i = 0; i < shell.Exponents.Length; i++)
        {
            TLanes exponent = TLanes.All(-shell.Exponents[i]),
                counts = TLanes.GreaterThan(exponent * *square, least);
            if (!counts.AnySet())
                continue;
            TLanes term = TLanes.Select(counts, TLanes.All(shell.Factors[i]) * TLanes.Exp(TLanes.Max(exponent * *square, least)), default);
            value += term;
            slope = TLanes.MultiplyAdd(exponent, term, slope);
        }
        (radial[0], radial[1]) = (value, slope + slope);
    }

    private readonly struct Kernel(GaussianShell[] shells, Dense<double> points, bool gradients, Dense<double> values) : IKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            const int Most = SolidHarmonics.MostDegree;
            using var scratch = new Scratch(TLanes.Count * (6 + 4 * (2 * Most + 1) + Hermite.Count(Most)));
            var distance = (TLanes*)scratch.Start;
            TLanes* radial = distance + 4,
                harmonics = radial + 2,
                monomials = harmonics + 4 * (2 * Most + 1);
            nint next = values.Stride,
                part = values.Rows / 4 * next;
            fixed (
                double* place = &points[0, 0],
                    start = &values[0, 0]
            )
            {
                double* row = start;
                for (int from = 0, to = 1; from < shells.Length; row += (to - from) * shells[from].Size * next, from = to++)
                {
                    (int l, double[] centre) = (shells[from].L, shells[from].Centre);
                    while (to < shells.Length && shells[to].L == l && shells[to].Centre == centre)
                        to++;
                    for (int at = 0; at < points.Columns; at += TLanes.Count)
                    {
                        for (int axis = 0; axis < 3; axis++)
                            distance[axis] = TLanes.Load(place + axis * points.Stride + at) - TLanes.All(centre[axis]);
                        distance[3] = distance[0] * distance[0] + distance[1] * distance[1] + distance[2] * distance[2];
                        Harmonics(l, distance, monomials, harmonics);
                        double* into = row + at;
                        for (int s = from; s < to; s++)
                        {
                            Radial(shells[s], distance + 3, radial);
                            for (TLanes* y = harmonics; y < harmonics + 4 * (2 * l + 1); y += 4, into += next)
                            {
                                (radial[0] * *y).Store(into);
                                for (int axis = 1; gradients && axis <= 3; axis++)
                                    TLanes.MultiplyAdd(radial[1] * *y, distance[axis - 1], radial[0] * y[axis]).Store(into + axis * part);
                            }
                        }
                    }
                }
            }
        }
    }
}
