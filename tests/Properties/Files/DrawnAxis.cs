namespace Gf.Typed.Tests.Files;

/// <summary>A random mesh, and one of the ways in which tables give its points.</summary>
/// <param name="Mesh">The mesh.</param>
/// <param name="Beta">Its inverse temperature; on the real axis, any.</param>
/// <param name="Role">The word of --columns for the column.</param>
/// <param name="Name">What a header calls the column.</param>
/// <param name="Column">The numbers in the column.</param>
/// <param name="NeedsBeta">Whether the column cannot tell beta.</param>
internal sealed record DrawnAxis(IMesh Mesh, double Beta, string Role, string Name, double[] Column, bool NeedsBeta = false)
{
    public static DrawnAxis Of(Random random)
    {
        double beta = random.Next(2) == 0 ? random.Next(2, 100) : Math.Round(2 + 60 * random.NextDouble(), 3);
        int count = (int)Math.Round(16 * Math.Pow(25, random.NextDouble()));
        return random.Next(12) == 0 ? Plain(new RealFrequency(-4 - random.Next(2), 4, count), beta, "w", "omega")
            : random.Next(2) == 0 ? Of<Fermion>(random, beta, count)
            : Of<Boson>(random, beta, count);
    }

    public Complex[] ValuesOf(PoleSum poles) =>
        Mesh switch
        {
            RealFrequency real => real.Sample(poles.At, eta: 0.2).Values.ToArray(),
            IFrequencyMesh frequencies => [.. Enumerable.Range(0, Mesh.Size).Select(i => poles.At(frequencies.Z(i)).Scalar)],
            ImaginaryTime<Fermion> times => [.. times.Points().Select(tau => poles.AtTime<Fermion>(tau).Scalar)],
            ImaginaryTime<Boson> times => [.. times.Points().Select(tau => poles.AtTime<Boson>(tau).Scalar)],
            Legendre<Fermion> basis => Coefficients(poles, basis),
            _ => Coefficients(poles, (Legendre<Boson>)Mesh),
        };

    /// <summary>G_l = beta times the integral of u_l(tau) G(tau), by Gauss's rule.</summary>
    private static Complex[] Coefficients<T>(PoleSum poles, Legendre<T> basis)
        where T : struct, IStatistic
    {
        var rule = new MathNet.Numerics.Integration.GaussLegendreRule(0, basis.Beta, 128);
        var sums = new Complex[basis.Size];
        for (int q = 0; q < rule.Order; q++)
        {
            Complex weighted = basis.Beta * rule.GetWeight(q) * poles.AtTime<T>(rule.GetAbscissa(q)).Scalar;
            foreach ((int l, double u) in basis.U(rule.GetAbscissa(q)).Index())
                sums[l] += u * weighted;
        }
        return sums;
    }

    private static DrawnAxis Plain(IAxis mesh, double beta, string role, string name) => new(mesh, beta, role, name, [.. mesh.Points()]);

    private static DrawnAxis Of<T>(Random random, double beta, int count)
        where T : struct, IStatistic
    {
        var positive = new Matsubara<T>(beta, count, positiveOnly: true);
        var times = new ImaginaryTime<T>(beta, count + 1);
        double[] Counting(int first, int length) => [.. Enumerable.Range(first, length).Select(n => (double)n)];
        DrawnAxis Frequencies(IAxis mesh) => Plain(mesh, beta, "w", "omega_n");
        bool fermion = T.Value == Statistic.Fermion;
        int coefficients = 12 + (int)(4 * Math.Sqrt(beta));
        return random.Next(13) switch
        {
            0 or 1 or 2 => Frequencies(positive),
            3 => Frequencies(new Matsubara<T>(beta, count)),
            4 => Frequencies(
                new ThinnedMatsubara<T>(beta, Enumerable.Range(0, 30).Select(n => n < 12 ? n : (int)(12 * Math.Pow(1.25, n - 12))))
            ),
            5 when !fermion => Frequencies(new ThinnedMatsubara<T>(beta, Enumerable.Range(1, count))),
            5 => new(positive, beta, "n", "n", Counting(1, count), NeedsBeta: true),
            6 => new(positive, beta, "n", "n", Counting(0, count), NeedsBeta: true),
            7 or 8 => Plain(times, beta, "tau", "tau"),
            9 => Plain(ImaginaryTime<T>.Of(beta, Counting(0, count).Select(i => beta * (i + 0.5) / count)), beta, "tau", "tau"),
            10 => new(times, beta, "x", "tau/beta", [.. times.Points().Select(tau => tau / beta)], NeedsBeta: true),
            11 => new(times, beta, "slice", "slice", Counting(random.Next(2), count + 1), NeedsBeta: true),
            _ => new(new Legendre<T>(beta, coefficients), beta, "l", "l", Counting(0, coefficients), NeedsBeta: true),
        };
    }
}
