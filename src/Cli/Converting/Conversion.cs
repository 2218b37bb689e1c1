using LanguageExt;
using LanguageExt.Common;
using Input = (Gf.Typed.IO.StoredFunction Stored, string Place);

namespace Gf.Typed.Cli;

/// <summary>From functions whose types a file decides to the library's conversions.</summary>
internal static class Conversion
{
    public static Converted[] Of(Input[] inputs, ConversionRequest request)
    {
        if (request.KeepsTheMesh)
            return [.. inputs.Select(input => new Converted(input.Stored.Function))];
        IMesh mesh = inputs[0].Stored.Function.Mesh;
        if (inputs.Any(input => !input.Stored.Function.Mesh.Equals(mesh)))
            return [.. inputs.SelectMany(input => Of([input], request))];
        return mesh switch
        {
            IImaginaryMesh<Fermion> => Thermal<Fermion>(inputs, request),
            IImaginaryMesh<Boson> => Thermal<Boson>(inputs, request),
            IProduct<IMesh, IMesh> product
                when product.First is IThermalMesh != product.Second is IThermalMesh && product.Second is not IProduct<IMesh, IMesh> =>
                AlongOneAxis(inputs, product, request),
            RealFrequency or RealTime when (request with { Points = null }).KeepsTheMesh =>
            [
                .. inputs.Select(input => new Converted(OnRealAxis(input.Stored.Function, request.Points!.Value))),
            ],
            _ => throw new ArgumentException($"only a function with one imaginary axis can be converted, and this one is on {mesh}."),
        };
    }

    private static IGf OnRealAxis(IGf function, int count) =>
        function is Gf<RealFrequency> g
            ? g.On(new RealFrequency(g.Mesh.Min, g.Mesh.Max, count))
            : ((Gf<RealTime>)function).On(new RealTime(((RealTime)function.Mesh).Min, ((RealTime)function.Mesh).Max, count));

    /// <summary>The matrices at all points of the other axis go through as one tall matrix.</summary>
    private static Converted[] AlongOneAxis(Input[] inputs, IProduct<IMesh, IMesh> mesh, ConversionRequest request)
    {
        bool swap = mesh.Second is IThermalMesh;
        (IMesh axis, IMesh other) = swap ? (mesh.Second, mesh.First) : (mesh.First, mesh.Second);
        Gf<Product<IMesh, IMesh>> InOrder(Gf<Product<IMesh, IMesh>> g) => swap ? g.Swapped() : g;
        IGf Tall(IGf g)
        {
            ReadOnlySpan<Complex> values = InOrder(mesh.First.By(mesh.Second).WithValues(g.Values, g.Rows, g.Columns)).Values;
            return axis is IImaginaryMesh<Fermion> fermions
                ? fermions.WithValues(values, other.Size * g.Rows, g.Columns)
                : ((IImaginaryMesh<Boson>)axis).WithValues(values, other.Size * g.Rows, g.Columns);
        }
        Converted[] results = Of([.. inputs.Select(input => (new StoredFunction(Tall(input.Stored.Function)), input.Place))], request);
        return
        [
            .. results.Select(result =>
                result with
                {
                    Function = InOrder(
                        result
                            .Function.Mesh.By(other)
                            .WithValues(result.Function.Values, result.Function.Rows / other.Size, result.Function.Columns)
                    ),
                }
            ),
        ];
    }

    private static Converted[] Thermal<T>(Input[] inputs, ConversionRequest request)
        where T : struct, IStatistic
    {
        IImaginaryMesh<T> mesh = TargetMesh.Of([.. inputs.Select(input => (IGf<IImaginaryMesh<T>>)input.Stored.Function)], request);
        static (Matrix, IGf<IImaginaryMesh<T>>) Parts<TMesh>(SelfEnergy<TMesh> sigma)
            where TMesh : class, IImaginaryMesh<T> => (sigma.Static, sigma.Dynamic);
        return
        [
            .. inputs.Select(input =>
            {
                if (!request.SelfEnergy)
                    return Refusal.Unless(
                        One((IGf<IImaginaryMesh<T>>)input.Stored.Function, input.Stored.Errors, mesh, request),
                        input.Place
                    );
                (Matrix constant, IGf<IImaginaryMesh<T>> dynamicPart) = input.Stored.Function switch
                {
                    Gf<Matsubara<T>> total when mesh is Matsubara<T> => Parts(total.AsSelfEnergy()),
                    Gf<ThinnedMatsubara<T>> total when mesh is Matsubara<T> => Parts(total.AsSelfEnergy()),
                    _ => throw new Refusal("--self-energy converts between Matsubara meshes, since no other can hold the constant."),
                };
                Converted dynamic = Refusal.Unless(One(dynamicPart, null, mesh, request), input.Place);
                return dynamic with { Function = (Gf<IImaginaryMesh<T>>)dynamic.Function + constant };
            }),
        ];
    }

    private static Fin<Converted> One<T>(IGf<IImaginaryMesh<T>> g, IGf? errors, IImaginaryMesh<T> mesh, ConversionRequest request)
        where T : struct, IStatistic
    {
        if (mesh.Beta != g.Mesh.Beta)
            return (request.Tolerance is { } given ? g.Resample(mesh, given) : g.Resample(mesh)).Map(result => new Converted(
                result.Function,
                result.Error
            ));
        if (mesh is not ICompactMesh<T> basis)
            return g.To(mesh, request.Tolerance).Map(function => new Converted(function));

        Fin<Converted> Fit(double? tolerance) =>
            g.Fit(basis, g.Mesh is ICompactMesh<T> ? null : errors, tolerance)
                .Map(fitted => new Converted(
                    fitted.Function,
                    fitted.Residual,
                    fitted.Uncertainty > Math.Max(1e-7, 1000 * fitted.Residual)
                        ? $"the mesh is short or coarse for this spectrum, and leaves G(tau) open by about {fitted.Uncertainty:G2} of its size."
                        : null
                ));
        Fin<Converted> fit = Fit(request.Tolerance);

        // The first few polynomials are exact whatever the others hold, and cutting the series is a usual filter.
        bool cut = request is { Points: not null, Tolerance: null } && basis is Legendre<T> or Chebyshev<T>;
        return cut && fit.IsFail && (Error)fit is Failure { Cause: Cause.NoSolution } failure
            ? Fit(double.PositiveInfinity)
                .Map(first => first with { Warning = $"{failure.Message} The {request.Points} coefficients are written." })
            : fit;
    }
}
