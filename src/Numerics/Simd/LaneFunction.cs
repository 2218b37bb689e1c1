namespace Gf.Typed.Numerics;

/// <summary>A complex function that takes one argument a lane.</summary>
internal interface ILaneFunction
{
    ComplexLanes<TLanes> At<TLanes>(ComplexLanes<TLanes> z)
        where TLanes : unmanaged, ILanes<TLanes>;
}

internal static unsafe class LaneFunction
{
    /// <summary>Replaces every number by the value of the function there.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Apply<TFunction>(TFunction function, Span<Complex> values)
        where TFunction : struct, ILaneFunction
    {
        fixed (Complex* start = values)
            Simd.Run(new Kernel<TFunction>(function, start, values.Length), values.Length);
    }

    private readonly struct Kernel<TFunction>(TFunction function, Complex* values, int count) : IKernel
        where TFunction : struct, ILaneFunction
    {
        [MethodImpl(Simd.Hot)]
        public void Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            for (int i = 0; i < count; i += TLanes.Count)
            {
                int used = Math.Min(TLanes.Count, count - i);
                ComplexLanes<TLanes> z;
                ComplexLanes<TLanes>.Gather(values + i, 1, 1, used, &z);
                z = function.At(z);
                ComplexLanes<TLanes>.Scatter(&z, 1, used, values + i);
            }
        }
    }
}
