namespace Gf.Typed.Impurity;

/// <summary>
/// An immutable polynomial in creation and annihilation operators of up to 64 flavours, kept in normal order. A number stands for that
/// multiple of the identity. Operators are equal when their coefficients are; <c>(a - b).MaxNorm()</c> measures a difference.
/// </summary>
public sealed class FermionOperator : IEquatable<FermionOperator>
{
    /// <summary>What is left when coefficients cancel to this part of their size is rounding.</summary>
    private const double Cancelled = 1e-14;

    /// <summary>Sorted, with the bits counted in <see cref="Flavours"/>.</summary>
    private readonly (Monomial Term, Complex Factor)[] terms;

    private FermionOperator(ImmutableArray<Flavour> flavours, IEnumerable<(Monomial Term, Complex Factor)> parts)
    {
        terms = Collected(parts);
        ulong used = terms.Aggregate(0UL, (mask, one) => mask | one.Term.Created | one.Term.Annihilated);
        Flavours = flavours;
        ImmutableArray<Flavour> kept = [.. Monomial.Bits(used).Select(k => flavours[k])];
        if (kept.Length < flavours.Length)
            (terms, Flavours) = (In(kept), kept);
    }

    /// <summary>The operator without any term.</summary>
    public static FermionOperator Zero { get; } = new([], []);

    /// <summary>The flavours that occur, by name of the block and orbital.</summary>
    public ImmutableArray<Flavour> Flavours { get; }

    /// <summary>Each term as its coefficient, and its creators and annihilators from left to right.</summary>
    public IEnumerable<(Complex Coefficient, ImmutableArray<Flavour> Created, ImmutableArray<Flavour> Annihilated)> Terms =>
        terms.Select(one => (one.Factor, Named(one.Term.Created), Named(one.Term.Annihilated).Reverse().ToImmutableArray()));

    /// <summary>A multiple of the identity.</summary>
    public static implicit operator FermionOperator(Complex number) => new([], [(default, Require.Finite(number))]);

    /// <summary>A multiple of the identity.</summary>
    public static implicit operator FermionOperator(double number) => new Complex(number, 0);

    /// <summary>The sum.</summary>
    public static FermionOperator operator +(FermionOperator a, FermionOperator b) => Sum(a, b);

    /// <summary>The difference.</summary>
    public static FermionOperator operator -(FermionOperator a, FermionOperator b) => a + -b;

    /// <summary>The negative.</summary>
    public static FermionOperator operator -(FermionOperator a) => new(a.Flavours, a.terms.Select(one => (one.Term, -one.Factor)));

    /// <summary>The product, brought to normal order.</summary>
    public static FermionOperator operator *(FermionOperator a, FermionOperator b)
    {
        ImmutableArray<Flavour> all = Union([a, b]);
        (Monomial Term, Complex Factor)[] lefts = a.In(all);
        return new(
            all,
            from right in b.In(all)
            let factors = right.Term.Factors.ToArray()
            from left in lefts
            from product in Ordered(left.Term, factors)
            select (product.Term, product.Sign * left.Factor * right.Factor)
        );
    }

    /// <summary>The annihilator c.</summary>
    public static FermionOperator C(string block, int orbital = 0) => C(new Flavour(block, orbital));

    /// <summary>The annihilator c.</summary>
    public static FermionOperator C(Flavour flavour) => Of(flavour, new(0, 1));

    /// <summary>The creator c+.</summary>
    public static FermionOperator CDagger(string block, int orbital = 0) => CDagger(new Flavour(block, orbital));

    /// <summary>The creator c+.</summary>
    public static FermionOperator CDagger(Flavour flavour) => Of(flavour, new(1, 0));

    /// <summary>The number c+ c.</summary>
    public static FermionOperator N(string block, int orbital = 0) => N(new Flavour(block, orbital));

    /// <summary>The number c+ c.</summary>
    public static FermionOperator N(Flavour flavour) => Of(flavour, new(1, 1));

    /// <summary>The sum of h_ab c+_a c_b over the orbitals of each block.</summary>
    public static FermionOperator OneBody(Blocks<Matrix> h) =>
        Sum(
            from block in h
            let size = block.Value.SquareSize("A one-body operator")
            from a in Enumerable.Range(0, size)
            from b in Enumerable.Range(0, size)
            where block.Value[a, b] != 0
            select block.Value[a, b] * CDagger(block.Name, a) * C(block.Name, b)
        );

    /// <summary>The sum of many, in one pass.</summary>
    public static FermionOperator Sum(params IEnumerable<FermionOperator> operators)
    {
        FermionOperator[] parts = [.. operators];
        ImmutableArray<Flavour> all = Union(parts);
        return new(all, parts.SelectMany(part => part.In(all)));
    }

    /// <summary>The Hermitian conjugate.</summary>
    public FermionOperator Adjoint() => new(Flavours, terms.Select(one => (one.Term.Adjoint, Complex.Conjugate(one.Factor))));

    /// <summary>this other - other this.</summary>
    public FermionOperator Commutator(FermionOperator other) => this * other - other * this;

    /// <summary>this other + other this.</summary>
    public FermionOperator Anticommutator(FermionOperator other) => this * other + other * this;

    /// <summary>The largest modulus of a coefficient.</summary>
    public double MaxNorm() => terms.Select(one => one.Factor.Magnitude).DefaultIfEmpty().Max();

    /// <inheritdoc/>
    public bool Equals(FermionOperator? other) =>
        other is not null && Flavours.SequenceEqual(other.Flavours) && terms.SequenceEqual(other.terms);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as FermionOperator);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(terms.Length, terms.FirstOrDefault());

    /// <summary>The terms, as in <c>2 c+(down[0]) c(down[0])</c>.</summary>
    public override string ToString() => terms.Length == 0 ? "0" : string.Join(" + ", terms.Select(Describe));

    /// <summary>The terms with their bits counted in another list of flavours.</summary>
    /// <exception cref="ArgumentException">The list lacks a flavour.</exception>
    internal (Monomial Term, Complex Factor)[] In(ImmutableArray<Flavour> flavours)
    {
        if (flavours.SequenceEqual(Flavours))
            return terms;
        int[] places = [.. Flavours.Select(flavour => flavours.IndexOf(flavour))];
        (int, bool) Moved((int Flavour, bool Creates) factor) =>
            places[factor.Flavour] is var place and >= 0
                ? (place, factor.Creates)
                : throw new ArgumentException(
                    $"The operator acts on {Flavours[factor.Flavour]}, which is none of {string.Join(", ", flavours)}."
                );
        return
        [
            .. from one in terms
            let moved = Ordered(default, [.. one.Term.Factors.Select(Moved)])[0]
            select (moved.Term, moved.Sign * one.Factor),
        ];
    }

    /// <summary>Null for a Hermitian operator with an even number of factors in each term.</summary>
    internal string? WhyNoHamiltonian() =>
        Array.Find(terms, one => one.Term.Degree % 2 == 1) is var odd && odd.Factor != 0
            ? $"has the term {Describe(odd)}, with an odd number of fermions"
        : this - Adjoint() is var skew && skew.MaxNorm() > 1e-10 * MaxNorm()
            ? $"is not Hermitian: H - H+ has the term {skew.Describe(skew.terms.MaxBy(one => one.Factor.Magnitude))}"
        : null;

    private static FermionOperator Of(Flavour flavour, Monomial term) =>
        string.IsNullOrEmpty(flavour.Block) || flavour.Orbital < 0
            ? throw new ArgumentException($"A flavour has a name and an orbital from 0 on, unlike {flavour}.", nameof(flavour))
            : new([flavour], [(term, 1)]);

    private static ImmutableArray<Flavour> Union(FermionOperator[] operators) =>
        operators.SelectMany(one => one.Flavours).Distinct().ToArray() is { Length: <= 64 } all
            ? [.. all.OrderBy(flavour => flavour.Block, StringComparer.Ordinal).ThenBy(flavour => flavour.Orbital)]
            : throw new ArgumentException("An operator acts on at most 64 flavours.");

    private static List<(Monomial Term, int Sign)> Ordered(Monomial left, (int Flavour, bool Creates)[] factors)
    {
        List<(Monomial Term, int Sign)> now = [(left, 1)],
            next = [];
        foreach ((int flavour, bool creates) in factors)
        {
            foreach ((Monomial term, int sign) in now)
                term.Times(flavour, creates, sign, next);
            (now, next) = (next, now);
            next.Clear();
        }
        return now;
    }

    private static (Monomial, Complex)[] Collected(IEnumerable<(Monomial Term, Complex Factor)> parts)
    {
        Dictionary<Monomial, (Complex Sum, double Size)> sums = [];
        foreach ((Monomial term, Complex factor) in parts)
        {
            (Complex sum, double size) = sums.GetValueOrDefault(term);
            sums[term] = (Require.Finite(sum + factor, "A coefficient"), size + factor.Magnitude);
        }
        return
        [
            .. from one in sums
            where one.Value.Sum.Magnitude > Cancelled * one.Value.Size
            orderby one.Key.Degree, one.Key.Created, one.Key.Annihilated
            select (one.Key, one.Value.Sum),
        ];
    }

    private ImmutableArray<Flavour> Named(ulong mask) => [.. Monomial.Bits(mask).Select(k => Flavours[k])];

    private string Describe((Monomial Term, Complex Factor) one) =>
        (
            one.Factor.Imaginary == 0
                ? Invariant($"{one.Factor.Real:G6}")
                : Invariant($"({one.Factor.Real:G6}{one.Factor.Imaginary:+0.######;-0.######}i)")
        ) + string.Concat(one.Term.Factors.Select(factor => $" c{(factor.Creates ? "+" : "")}({Flavours[factor.Flavour]})"));
}
