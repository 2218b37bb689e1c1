namespace Gf.Typed.Numerics;

/// <summary>Expands the product of one primitive of each of two shells in Hermite Gaussians, axis by axis.</summary>
internal readonly struct PrimitiveProduct(GaussianShell a, GaussianShell b, PairForm form)
{
    private readonly int width = a.L + b.L + 3;

    /// <summary>E[axis, which factors are differentiated, power of a, power of b, t].</summary>
    private readonly double[] tables = new double[3 * (form == PairForm.Product ? 1 : 4) * (a.L + 2) * (b.L + 2) * (a.L + b.L + 3)];

    /// <summary>The Gaussian of the product, with its coefficients in <paramref name="target"/>; null if it is far below rounding.</summary>
    [MethodImpl(Simd.Hot)]
    public HermiteCharges.Gaussian? Expand(int i, int j, Dense<double> target)
    {
        double alpha = a.Exponents[i],
            beta = b.Exponents[j],
            inverse = 1 / (alpha + beta),
            decay = 0;
        for (int axis = 0; axis < 3; axis++)
            decay += alpha * beta * inverse * (a.Centre[axis] - b.Centre[axis]) * (a.Centre[axis] - b.Centre[axis]);
        if (decay > 60 + 2 * width)
            return null;

        Span<double> centre = stackalloc double[3];
        Array.Clear(tables);
        for (int axis = 0; axis < 3; axis++)
        {
            double toB = b.Centre[axis] - a.Centre[axis];
            centre[axis] = a.Centre[axis] + beta * inverse * toB;
            Recur(axis, inverse / 2, beta * inverse * toB, -alpha * inverse * toB);
            if (form != PairForm.Product)
                Differentiate(axis, alpha, beta);
        }

        double factor = a.Factors[i] * b.Factors[j] * Math.Exp(-decay) * Math.PI * inverse * Math.Sqrt(Math.PI * inverse);
        target.Cleared();
        if (form == PairForm.Product)
            Add(factor, -1, -1, target);
        else if (form == PairForm.Dot)
            for (int axis = 0; axis < 3; axis++)
                Add(factor, axis, axis, target);
        else
        {
            int axis = form - PairForm.CrossX;
            Add(factor, (axis + 1) % 3, (axis + 2) % 3, target);
            Add(-factor, (axis + 2) % 3, (axis + 1) % 3, target);
        }
        return new(inverse, centre[0], centre[1], centre[2]);
    }

    [MethodImpl(Simd.Inline)]
    private Span<double> E(int axis, int derivatives, int i, int j) =>
        tables.AsSpan((((3 * derivatives + axis) * (a.L + 2) + i) * (b.L + 2) + j) * width, width);

    /// <summary>A further factor x - A gives E_t = E_(t-1) / 2p + (P - A) E_t + (t + 1) E_(t+1).</summary>
    [MethodImpl(Simd.Hot)]
    private void Recur(int axis, double half, double fromA, double fromB)
    {
        int extra = form == PairForm.Product ? 0 : 1;
        E(axis, 0, 0, 0)[0] = 1;
        for (int i = 0; i <= a.L + extra; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= b.L + extra; j++)
            {
                Span<double> lower = j == 0 ? E(axis, 0, i - 1, 0) : E(axis, 0, i, j - 1),
                    next = E(axis, 0, i, j);
                for (int t = 0; t <= i + j; t++)
                    next[t] =
                        (t > 0 ? half * lower[t - 1] : 0) + (j == 0 ? fromA : fromB) * lower[t] + (t < i + j ? (t + 1) * lower[t + 1] : 0);
            }
        }
    }

    /// <summary>The derivative of x^i exp(-a x^2) has the powers i - 1 and i + 1.</summary>
    [MethodImpl(Simd.Hot)]
    private void Differentiate(int axis, double alpha, double beta)
    {
        for (int i = 0; i <= a.L; i++)
            for (int j = 0; j <= b.L + 1; j++)
                Combine(i, E(axis, 0, Math.Max(i - 1, 0), j), alpha, E(axis, 0, i + 1, j), E(axis, 1, i, j));
        for (int ofA = 0; ofA < 2; ofA++)
            for (int i = 0; i <= a.L; i++)
                for (int j = 0; j <= b.L; j++)
                    Combine(j, E(axis, ofA, i, Math.Max(j - 1, 0)), beta, E(axis, ofA, i, j + 1), E(axis, 2 + ofA, i, j));
    }

    [MethodImpl(Simd.Inline)]
    private static void Combine(int power, Span<double> lower, double exponent, Span<double> higher, Span<double> target)
    {
        for (int t = 0; t < target.Length; t++)
            target[t] = power * lower[t] - 2 * exponent * higher[t];
    }

    /// <summary>Adds the product of a and b, each differentiated along an axis or, for -1, not at all.</summary>
    [MethodImpl(Simd.Hot)]
    private void Add(double factor, int axisOfA, int axisOfB, Dense<double> target)
    {
        int row = 0;
        foreach (SolidHarmonics.Term[] left in SolidHarmonics.Of(a.L))
        {
            foreach (SolidHarmonics.Term[] right in SolidHarmonics.Of(b.L))
            {
                Span<double> sum = target.Row(row++);
                foreach (SolidHarmonics.Term p in left)
                {
                    foreach (SolidHarmonics.Term q in right)
                    {
                        Span<double> x = Along(0, p.X, q.X, axisOfA, axisOfB),
                            y = Along(1, p.Y, q.Y, axisOfA, axisOfB),
                            z = Along(2, p.Z, q.Z, axisOfA, axisOfB);
                        for (int t = 0; t < x.Length; t++)
                            for (int u = 0; u < y.Length; u++)
                                if (factor * p.Factor * q.Factor * x[t] * y[u] is var both and not 0)
                                    for (int v = 0; v < z.Length; v++)
                                        sum[Hermite.Index(t, u, v)] += both * z[v];
                    }
                }
            }
        }
    }

    [MethodImpl(Simd.Inline)]
    private Span<double> Along(int axis, int i, int j, int axisOfA, int axisOfB)
    {
        int ofA = axis == axisOfA ? 1 : 0,
            ofB = axis == axisOfB ? 1 : 0;
        return E(axis, ofA + 2 * ofB, i, j)[..(i + j + ofA + ofB + 1)];
    }
}
