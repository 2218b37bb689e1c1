using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Tests.Functions;

public sealed class FixedPointLaws
{
    /// <summary>On a linear map DIIS is GMRES: it ends within the dimension, also where plain iteration runs away.</summary>
    [Law]
    public void DiisSolvesALinearMapInAsManyStepsAsItHasUnknowns(Seed seed)
    {
        Random random = seed.Random();
        int n = 1 + random.Next(6);
        Matrix a = Matrix.Create(n, n, (_, _) => 0.3 * random.Gaussian().Real) - 2,
            b = Matrix.Create(n, 1, (_, _) => random.Gaussian().Real);
        Fin<Iterated<Matrix>> Run(FixedPoint options) =>
            options.Solve(
                0 * b,
                x => a * x + b,
                x => [.. x.Elements.ToArray().Select(z => z.Real)],
                x => Matrix.Create(n, 1, (i, _) => x[i])
            );
        Iterated<Matrix> found = Run(new() { Mixing = 0.2 + 0.8 * random.NextDouble() }).ThrowIfFail();
        Near.Equal((1 - a).Inverse() * b, found.State, 1e-7);
        Assert.InRange(found.Iterations, 2, n + 3);
        Run(new() { History = 1, MaxIterations = 10_000 }).Fails(Cause.NoSolution, "diverged after");
        Near.Equal(found.State, Run(new() { History = 1, Mixing = 0.2 }).ThrowIfFail().State, 1e-6);
    }

    [Law(10)]
    public void TheBetheLatticeIsTheFixedPointOfItsCavity(Seed seed)
    {
        var mesh = new Matsubara<Fermion>(1 + 20 * seed.Random().NextDouble(), 32);
        Gf<Matsubara<Fermion>> z = mesh.Sample(w => w),
            exact = mesh.Sample(w => 2 * (w - w * Complex.Sqrt(1 - 1 / (w * w))));
        var options = new FixedPoint { Tolerance = 1e-11, Mixing = 0.5 };
        Near.Equal(
            exact,
            options
                .Solve(mesh.Sample(w => 1 / (w + new Complex(0, Math.Sign(w.Imaginary)))), g => (z - 0.25 * g).Inverse())
                .ThrowIfFail()
                .State,
            1e-9
        );
        SelfEnergy<Matsubara<Fermion>> target = SelfEnergy.Of(0.7, exact),
            found = options.Solve(0 * target, sigma => 0.5 * (sigma + target)).ThrowIfFail().State;
        Near.Equal(target.Total(), found.Total(), 1e-9);
    }

    [Fact]
    public void ARunThatEndsEarlyKeepsAStateToGoOnFrom()
    {
        static Fin<Iterated<double>> Run(FixedPoint options, double start) => options.Solve(start, Math.Cos, x => [x], x => x[0]);
        var linear = new FixedPoint { History = 1 };
        Unconverged<double> stopped = Assert.IsType<Unconverged<double>>((Error)Run(linear with { MaxIterations = 7 }, 1));
        Assert.Contains("did not converge in 7 iterations", stopped.Message, StringComparison.Ordinal);
        Assert.Equal(
            Run(linear, 1).ThrowIfFail().Residuals,
            stopped.Last.Residuals.Concat(Run(linear, stopped.Last.State).ThrowIfFail().Residuals)
        );

        using var source = new CancellationTokenSource();
        Run(linear with { Cancellation = source.Token, Progress = new CancelAt(3, source) }, 1)
            .Fails(Cause.NoSolution, "cancelled after 3");
        Assert.Throws<ArgumentOutOfRangeException>(() => new FixedPoint { Mixing = 0 });
        Assert.Throws<ArgumentException>(() => linear.Solve<ImmutableArray<double>>([1], x => [.. x, 1], x => x, x => x));
    }

    private sealed class CancelAt(int iteration, CancellationTokenSource source) : IProgress<(int Iteration, double Residual)>
    {
        public void Report((int Iteration, double Residual) value)
        {
            if (value.Iteration == iteration)
                source.Cancel();
        }
    }
}
