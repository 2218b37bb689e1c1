namespace Gf.Typed.Numerics;

/// <summary>One complex number a lane, with the real parts in one register and the imaginary parts in another.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly unsafe struct ComplexLanes<TLanes>(TLanes re, TLanes im)
    where TLanes : unmanaged, ILanes<TLanes>
{
    public readonly TLanes Re = re;
    public readonly TLanes Im = im;

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> All(Complex value) => new(TLanes.All(value.Real), TLanes.All(value.Imaginary));

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator +(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator -(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator -(ComplexLanes<TLanes> a) => new(-a.Re, -a.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator *(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b) =>
        new(TLanes.MultiplyAdd(a.Re, b.Re, -(a.Im * b.Im)), TLanes.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator +(ComplexLanes<TLanes> a, double b) => new(a.Re + TLanes.All(b), a.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator -(ComplexLanes<TLanes> a, double b) => new(a.Re - TLanes.All(b), a.Im);

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> operator *(double a, ComplexLanes<TLanes> b) => new(TLanes.All(a) * b.Re, TLanes.All(a) * b.Im);

    /// <summary>a b + c.</summary>
    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> MultiplyAdd(ComplexLanes<TLanes> a, ComplexLanes<TLanes> b, ComplexLanes<TLanes> c) =>
        new(
            TLanes.MultiplyAdd(a.Re, b.Re, TLanes.MultiplyAdd(-a.Im, b.Im, c.Re)),
            TLanes.MultiplyAdd(a.Re, b.Im, TLanes.MultiplyAdd(a.Im, b.Re, c.Im))
        );

    [MethodImpl(Simd.Inline)]
    public static ComplexLanes<TLanes> Select(TLanes mask, ComplexLanes<TLanes> whenSet, ComplexLanes<TLanes> otherwise) =>
        new(TLanes.Select(mask, whenSet.Re, otherwise.Re), TLanes.Select(mask, whenSet.Im, otherwise.Im));

    /// <summary>
    /// Fills <paramref name="target"/> with <paramref name="length"/> consecutive numbers of each of
    /// <paramref name="used"/> records that lie <paramref name="stride"/> apart, one record a lane. Spare lanes repeat the last.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void Gather(Complex* records, int length, nint stride, int used, ComplexLanes<TLanes>* target)
    {
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            Complex* record = records + Math.Min(lane, used - 1) * stride;
            double* slot = (double*)target + lane;
            for (int i = 0; i < length; i++, slot += 2 * TLanes.Count)
                (slot[0], slot[TLanes.Count]) = (record[i].Real, record[i].Imaginary);
        }
    }

    /// <summary>The reverse of <see cref="Gather"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Scatter(ComplexLanes<TLanes>* source, int length, int used, Complex* records)
    {
        for (int lane = 0; lane < used; lane++)
        {
            double* slot = (double*)source + lane;
            for (int i = 0; i < length; i++, slot += 2 * TLanes.Count)
                *records++ = new Complex(slot[0], slot[TLanes.Count]);
        }
    }

    [MethodImpl(Simd.Inline)]
    public TLanes NormSquared() => TLanes.MultiplyAdd(Re, Re, Im * Im);

    /// <summary>Re(this conj other): positive where the angle between the two is acute.</summary>
    [MethodImpl(Simd.Inline)]
    public TLanes Dot(ComplexLanes<TLanes> other) => TLanes.MultiplyAdd(Re, other.Re, Im * other.Im);

    /// <summary>One of the two square roots, with both parts to full relative precision. Good for moduli between 1e-150 and 1e150.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexLanes<TLanes> EitherRoot()
    {
        TLanes half = TLanes.All(0.5),
            large = TLanes.Sqrt(half * (TLanes.Sqrt(NormSquared()) + TLanes.Max(Re, -Re))),
            small = half * Im / large;
        return Select(TLanes.GreaterThan(Re, default), new(large, small), new(small, large));
    }

    /// <summary>The square root in the upper half-plane. For a product of two numbers from there, it is their geometric mean.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexLanes<TLanes> UpperRoot()
    {
        ComplexLanes<TLanes> root = EitherRoot();
        return Select(TLanes.GreaterThan(default, root.Im), -root, root);
    }

    /// <summary>Good for moduli between 1e-150 and 1e150.</summary>
    [MethodImpl(Simd.Inline)]
    public ComplexLanes<TLanes> Reciprocal()
    {
        TLanes scale = TLanes.All(1) / NormSquared();
        return new(Re * scale, -(Im * scale));
    }
}
