namespace Gf.Typed.Numerics;

/// <summary>What is made of two functions a and b: their product, or the dot or a part of the cross product of their gradients.</summary>
internal enum PairForm
{
    Product,
    Dot,
    CrossX,
    CrossY,
    CrossZ,
}
