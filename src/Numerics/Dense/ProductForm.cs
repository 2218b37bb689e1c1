namespace Gf.Typed.Numerics;

/// <summary>How a matrix product reads its factors, and what of the result is needed.</summary>
[Flags]
internal enum ProductForm
{
    Plain = 0,
    TransposeLeft = 1,

    /// <summary>Of a complex factor, the adjoint.</summary>
    TransposeRight = 2,

    /// <summary>For a symmetric result, at half the work. What lies above the diagonal is left undefined.</summary>
    LowerOnly = 4,
}
