namespace Gf.Typed.Numerics;

/// <summary>A complex number of about 32 digits.</summary>
[method: MethodImpl(Simd.Inline)]
internal readonly record struct ComplexDoubleDouble(DoubleDouble Re, DoubleDouble Im)
{
    public Complex Rounded => new(Re.High, Im.High);

    [MethodImpl(Simd.Inline)]
    public static implicit operator ComplexDoubleDouble(Complex value) => new(value.Real, value.Imaginary);

    [MethodImpl(Simd.Hot)]
    public static ComplexDoubleDouble operator +(in ComplexDoubleDouble a, in ComplexDoubleDouble b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(Simd.Hot)]
    public static ComplexDoubleDouble operator -(in ComplexDoubleDouble a, in ComplexDoubleDouble b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(Simd.Hot)]
    public static ComplexDoubleDouble operator *(in ComplexDoubleDouble a, in ComplexDoubleDouble b) =>
        new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    /// <summary>Good for divisors of modulus between 1e-140 and 1e140.</summary>
    [MethodImpl(Simd.Hot)]
    public static ComplexDoubleDouble operator /(in ComplexDoubleDouble a, in ComplexDoubleDouble b)
    {
        DoubleDouble norm = b.Re * b.Re + b.Im * b.Im;
        ComplexDoubleDouble product = a * new ComplexDoubleDouble(b.Re, -b.Im);
        return new(product.Re / norm, product.Im / norm);
    }
}
