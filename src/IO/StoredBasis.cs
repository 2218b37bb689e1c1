namespace Gf.Typed.IO;

/// <summary>All that a file needs to give a basis or its sparse mesh back, beyond what <see cref="MeshInfo"/> says.</summary>
/// <param name="Count">The number of functions.</param>
/// <param name="Poles">For the DLR, beta times each energy.</param>
/// <param name="Times">The sampling times over beta, less 1 in the second half; null for those of the basis itself.</param>
/// <param name="Indices">The Matsubara indices of the sampling frequencies; likewise.</param>
internal sealed record StoredBasis(int Count, double[]? Poles, double[]? Times, double[]? Indices)
{
    public const string Legendre = "legendre",
        Chebyshev = "chebyshev",
        Ir = "ir",
        Dlr = "dlr";

    /// <summary>The basis of a compact mesh, or null.</summary>
    public static IBasis? BasisOf(IMesh mesh) => (IBasis?)(mesh as ICompactMesh<Fermion>)?.Basis ?? (mesh as ICompactMesh<Boson>)?.Basis;

    /// <summary>The kind of basis in a kind of mesh such as <c>ir-matsubara</c>, or null.</summary>
    public static string? Family(string kind) =>
        kind.Split('-', 2) is [Legendre or Chebyshev or Ir or Dlr, ..] parts
        && parts is [_] or [_, MeshInfo.MatsubaraKind or MeshInfo.ImaginaryTimeKind]
            ? parts[0]
            : null;

    /// <summary>The points are kept wherever values depend on them, so that a file outlives the rule that chose them.</summary>
    public static StoredBasis Of(IMesh mesh)
    {
        IBasis basis = BasisOf(mesh)!;
        SparsePoints points = basis.Points;
        double[]? poles = (points.Functions as PoleExpansion)?.Poles;
        return mesh is IBasis && poles is null && !points.AreGiven
            ? new(basis.Size, null, null, null)
            : new(basis.Size, poles, points.Times, [.. points.Frequencies(basis.Parity).Select(k => Math.Floor(k / 2))]);
    }

    public IMesh Mesh(MeshInfo info) => info.Statistic == Statistic.Boson ? Mesh<Boson>(info) : Mesh<Fermion>(info);

    /// <summary>The basis with these sampling points, if there are any.</summary>
    public Basis<TStatistic> WithPoints<TStatistic>(Basis<TStatistic> basis)
        where TStatistic : struct, IStatistic
    {
        if (
            Times is not null
            && (Times.Length < basis.Size || !Times.All(t => Math.Abs(t) <= 1) || !Rises([.. Times.Select(t => Fraction.Time(t, 1))]))
        )
            throw new FileProblem($"the sampling times must be at least {basis.Size}, and rise from 0 to beta.");
        if (
            Indices is not null
            && (Indices.Length < basis.Size || !Indices.All(n => double.IsInteger(n) && Math.Abs(n) < int.MaxValue) || !Rises(Indices))
        )
            throw new FileProblem($"the sampling frequencies must be at least {basis.Size} rising whole numbers.");
        return basis.With(
            new(basis.Functions, basis.Beta, Times, Indices is null ? null : [.. Indices.Select(n => 2 * n + Basis<TStatistic>.Parity)])
        );
    }

    private static bool Rises(double[] x) => x.Zip(x.Skip(1), (a, b) => a < b).All(rises => rises);

    private ICompactMesh<TStatistic> Mesh<TStatistic>(MeshInfo info)
        where TStatistic : struct, IStatistic
    {
        double beta = Require.Positive(info.Beta ?? 0, "beta");
        double OmegaMax() => Require.Positive(info.OmegaMax ?? 0, "The cut-off");
        double Epsilon() => Require.Positive(info.Epsilon ?? 0, "epsilon");
        Basis<TStatistic> basis = Family(info.Kind) switch
        {
            Legendre => new Legendre<TStatistic>(beta, Count),
            Chebyshev => new Chebyshev<TStatistic>(beta, Count),
            Ir => new Ir<TStatistic>(beta, OmegaMax(), Epsilon()),
            _ when Poles is { Length: > 0 }
                    && Poles.All(x => Math.Abs(x) <= 1.001 * beta * OmegaMax())
                    && Poles.Distinct().Count() == Poles.Length => new Dlr<TStatistic>(
                new SparsePoints(new PoleExpansion(Poles, Cutoffs.Of(beta, OmegaMax()), Epsilon()), beta),
                OmegaMax()
            ),
            _ => throw new FileProblem("the poles are missing, repeated, or beyond the cut-off."),
        };
        if (basis.Size != Count)
            throw new FileProblem($"{basis} has {basis.Size} functions, but the file says {Count}.");
        basis = WithPoints(basis);
        return info.Kind.EndsWith(MeshInfo.MatsubaraKind, StringComparison.Ordinal) ? basis.Frequencies
            : info.Kind.EndsWith(MeshInfo.ImaginaryTimeKind, StringComparison.Ordinal) ? basis.Times
            : basis;
    }
}
