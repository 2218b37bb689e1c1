using static Gf.Typed.Impurity.FermionOperator;

namespace Gf.Typed.Impurity;

/// <summary>Says which flavour each orbital has with either spin, and builds the usual interactions on them.</summary>
public sealed class SpinOrbitals
{
    /// <summary>From the flavours of the orbitals with spin up, and of the same orbitals with spin down.</summary>
    /// <exception cref="ArgumentException">The lists are empty or differ in length, or a flavour is repeated.</exception>
    public SpinOrbitals(IEnumerable<Flavour> up, IEnumerable<Flavour> down)
    {
        (Up, Down) = ([.. up], [.. down]);
        if (Up.IsEmpty || Up.Length != Down.Length || Up.Concat(Down).Distinct().Count() < 2 * Up.Length)
            throw new ArgumentException(
                $"Each orbital needs a flavour of its own for either spin, unlike [{string.Join(", ", Up)}] and [{string.Join(", ", Down)}]."
            );
    }

    /// <summary>The orbitals with spin up.</summary>
    public ImmutableArray<Flavour> Up { get; }

    /// <summary>The orbitals with spin down.</summary>
    public ImmutableArray<Flavour> Down { get; }

    /// <summary>The number of orbitals.</summary>
    public int Count => Up.Length;

    /// <summary>The number of electrons.</summary>
    public FermionOperator Number => Sum(Up.Concat(Down).Select(N));

    /// <summary>Half the number of electrons with spin up less that with spin down.</summary>
    public FermionOperator Sz => 0.5 * Sum(Orbitals.Select(a => N(Up[a]) - N(Down[a])));

    /// <summary>The operator that raises the spin.</summary>
    public FermionOperator SPlus => Sum(Orbitals.Select(a => CDagger(Up[a]) * C(Down[a])));

    private IEnumerable<int> Orbitals => Enumerable.Range(0, Count);

    private IEnumerable<(int A, int B)> Pairs => from a in Orbitals from b in Orbitals where a != b select (a, b);

    /// <summary>A block for each spin.</summary>
    public static SpinOrbitals BySpin(int orbitals, string up = "up", string down = "down") =>
        Of(orbitals, a => new(up, a), a => new(down, a));

    /// <summary>A block for each orbital and spin, named as <c>up_0</c>.</summary>
    public static SpinOrbitals ByOrbital(int orbitals, string up = "up", string down = "down") =>
        Of(orbitals, a => new(Invariant($"{up}_{a}")), a => new(Invariant($"{down}_{a}")));

    /// <summary>One block, as for spin-orbit coupling, with all orbitals of spin up first.</summary>
    public static SpinOrbitals InOneBlock(int orbitals, string block = "ud") =>
        Of(orbitals, a => new(block, a), a => new(block, orbitals + a));

    /// <summary>
    /// The spins as the names of blocks tell them: <c>up</c> goes with <c>down</c>, <c>dn</c> or <c>do</c>, and <c>up_1</c> with <c>down_1</c>. Two blocks of
    /// other names are the two spins, and a single block has spin up in its first half. Null if the blocks are none of these.
    /// </summary>
    public static SpinOrbitals? Recognise(Blocks<int> sizes)
    {
        string? Partner(string name) =>
            name.StartsWith("up", StringComparison.OrdinalIgnoreCase)
                ? sizes.Names.FirstOrDefault(other =>
                    ((string[])["down", "dn", "do"]).Any(down => other.Equals(down + name[2..], StringComparison.OrdinalIgnoreCase))
                )
                : null;
        (string Up, string Down)[] pairs =
        [
            .. from name in sizes.Names let partner = Partner(name) where partner is not null select (name, partner),
        ];
        pairs = pairs is [] && sizes.Names is [var first, var second] ? [(first, second)] : pairs;
        IEnumerable<Flavour> Of(string block) => Enumerable.Range(0, sizes[block]).Select(a => new Flavour(block, a));
        return sizes.Values is [var size] && size % 2 == 0 ? InOneBlock(size / 2, sizes.Names[0])
            : 2 * pairs.Length == sizes.Names.Length && pairs.All(pair => sizes[pair.Up] == sizes[pair.Down])
                ? new(pairs.SelectMany(pair => Of(pair.Up)), pairs.SelectMany(pair => Of(pair.Down)))
            : null;
    }

    /// <summary>U sum_a n_a,up n_a,down.</summary>
    public FermionOperator Hubbard(double u) => u * Sum(Orbitals.Select(a => N(Up[a]) * N(Down[a])));

    /// <summary>Kanamori's interaction without spin flip and pair hopping.</summary>
    /// <param name="u">Between the two spins in one orbital.</param>
    /// <param name="j">Hund's coupling.</param>
    /// <param name="uPrime">Between opposite spins in two orbitals; by default U - 2J. Equal spins have J less.</param>
    public FermionOperator DensityDensity(double u, double j, double? uPrime = null) =>
        DensityDensity(
            Matrix.Create(Count, Count, (a, b) => a == b ? 0 : (uPrime ?? u - 2 * j) - j),
            Matrix.Create(Count, Count, (a, b) => a == b ? u : uPrime ?? u - 2 * j)
        );

    /// <summary>Half the sum of U_ab n_a,s n_b,s' over a != b for equal spins, and over all a and b for opposite spins.</summary>
    public FermionOperator DensityDensity(Matrix equalSpins, Matrix oppositeSpins)
    {
        Agreement.OfShapes((Count, Count), (equalSpins.Rows, equalSpins.Columns));
        Agreement.OfShapes((Count, Count), (oppositeSpins.Rows, oppositeSpins.Columns));
        return 0.5
            * Sum([
                .. Pairs.Select(p => equalSpins[p.A, p.B] * (N(Up[p.A]) * N(Up[p.B]) + N(Down[p.A]) * N(Down[p.B]))),
                .. from a in Orbitals from b in Orbitals select oppositeSpins[a, b] * (N(Up[a]) * N(Down[b]) + N(Down[a]) * N(Up[b])),
            ]);
    }

    /// <summary>The density-density interaction with the same arguments, and J times spin flip and pair hopping.</summary>
    public FermionOperator Kanamori(double u, double j, double? uPrime = null) =>
        DensityDensity(u, j, uPrime)
        + j
            * Sum(
                Pairs.Select(p =>
                    CDagger(Up[p.A]) * CDagger(Down[p.A]) * C(Down[p.B]) * C(Up[p.B])
                    - CDagger(Up[p.A]) * C(Down[p.A]) * CDagger(Down[p.B]) * C(Up[p.B])
                )
            );

    /// <summary>The Coulomb interaction of a whole s, p, d or f shell, with F0 = U and the ratios of the other integrals that atoms have.</summary>
    /// <param name="u">The mean repulsion.</param>
    /// <param name="j">The mean exchange: F2 / 5 for p, (F2 + F4) / 14 for d, and (286 F2 + 195 F4 + 250 F6) / 6435 for f.</param>
    /// <param name="basis">As for the other overload.</param>
    public FermionOperator Slater(double u, double j, Matrix? basis = null) =>
        Slater(SlaterTensor.Integrals(SlaterTensor.AngularMomentum(basis?.Columns ?? Count), u, j), basis);

    /// <summary>The Coulomb interaction of a shell from its radial integrals.</summary>
    /// <param name="integrals">F0, F2, .. F2l.</param>
    /// <param name="basis">
    /// A row for each orbital, with its coefficients in Y_l,-l .. Y_l,l; fewer rows pick a part of the shell. By default the real harmonics
    /// by rising m: y, z, x, or xy, yz, z^2, xz, x^2 - y^2.
    /// </param>
    public FermionOperator Slater(IReadOnlyList<double> integrals, Matrix? basis = null)
    {
        basis ??= SlaterTensor.RealHarmonics(SlaterTensor.AngularMomentum(Count));
        Agreement.OfShapes((Count, 2 * integrals.Count - 1), (basis.Rows, basis.Columns));
        return Coulomb(SlaterTensor.Of(integrals, basis));
    }

    /// <summary>Half the sum of U(a, b, c, d) c+_a,s c+_b,s' c_d,s' c_c,s over all orbitals and spins, where U = &lt;ab|V|cd&gt;.</summary>
    public FermionOperator Coulomb(Func<int, int, int, int, Complex> u)
    {
        ImmutableArray<Flavour>[] spins = [Up, Down];
        return Sum(
            from a in Orbitals
            from b in Orbitals
            from c in Orbitals
            from d in Orbitals
            let half = u(a, b, c, d) / 2
            where half != 0
            from s in spins
            from t in spins
            select half * CDagger(s[a]) * CDagger(t[b]) * C(t[d]) * C(s[c])
        );
    }

    private static SpinOrbitals Of(int orbitals, Func<int, Flavour> up, Func<int, Flavour> down) =>
        new(Enumerable.Range(0, Require.Between(orbitals, 1, 32)).Select(up), Enumerable.Range(0, orbitals).Select(down));
}
