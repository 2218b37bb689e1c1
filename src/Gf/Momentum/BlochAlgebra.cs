namespace Gf.Typed;

/// <summary>Matrix products, inverses and Dyson's equation at every k, and at every k and frequency.</summary>
public static class BlochAlgebra
{
    extension<TPoints>(Gf<TPoints> g)
        where TPoints : IMomentumMesh
    {
        /// <summary>The matrix product at every k.</summary>
        public static Gf<TPoints> operator *(Gf<TPoints> a, Gf<TPoints> b) => Products.Pointwise(a, b);

        /// <summary>The matrix inverse at every k.</summary>
        /// <exception cref="ArithmeticException">The matrix is singular at some k; the message names it.</exception>
        public Gf<TPoints> Inverse() => Products.Inverted(g);
    }

    extension<TPoints, TFrequencies>(Gf<Product<TPoints, TFrequencies>> g)
        where TPoints : IMomentumMesh
        where TFrequencies : IFrequencyMesh
    {
        /// <summary>The matrix product at every k and frequency.</summary>
        public static Gf<Product<TPoints, TFrequencies>> operator *(
            Gf<Product<TPoints, TFrequencies>> a,
            Gf<Product<TPoints, TFrequencies>> b
        ) => Products.Pointwise(a, b);

        /// <summary>The matrix inverse at every k and frequency.</summary>
        /// <exception cref="ArithmeticException">The matrix is singular somewhere; the message names the place.</exception>
        public Gf<Product<TPoints, TFrequencies>> Inverse() => Products.Inverted(g);

        /// <summary>G = (1 - G0 Sigma)^-1 G0 from this G0.</summary>
        public Gf<Product<TPoints, TFrequencies>> Dressed(SelfEnergy<Product<TPoints, TFrequencies>> sigma) =>
            (1 - g * (sigma.Dynamic + sigma.Static)).Inverse() * g;
    }
}
