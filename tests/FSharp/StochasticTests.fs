module Gf.Core.Tests.StochasticTests

open Xunit
open Gf.Typed
open Gf.Typed.Continuation
open Gf.Core

[<Fact>]
let ``a rectangle comes back through every step`` () =
    let kernel = SomKernel.Fermionic
    let mesh = Mesh.fermionFrequencies 10.0 30

    let g =
        Stochastic.configuration [ 0.5, 2.0, 0.5 ] |> Stochastic.reconstruct kernel mesh

    let noise =
        Continue.filteredCovariance 1e-3 (ComplexMatrix.Build.DenseIdentity 30 * real 1e-8)

    let run seed =
        g
        |> Stochastic.accumulate kernel (SomSearch(Solutions = 10)) noise seed
        |> value

    let pool = run 1 |> Stochastic.merge (run 2)
    Assert.Equal(20L, (Stochastic.histogram 5 pool).Inside)
    Assert.Equal(Cause.NoSolution, pool |> Stochastic.good 2.0 1e-9 |> cause)

    let window = SpectralWindow(0.5, 1.0)
    let average, dispersion, correlation = pool |> Stochastic.statistics [ window ]
    Assert.Equal(0.5, average.Head, 0.05)
    Assert.Equal(dispersion.Head, correlation[0, 0].Real, 1e-15)

    let frequencies = RealFrequency(-3.0, 3.0, 13)

    for final in
        [ Stochastic.average
          Stochastic.consistent None
          Stochastic.consistent (Some(fun w -> exp (-w * w))) ] do
        let spectrum = pool |> Stochastic.good 100.0 infinity |> value |> final
        near 1e-3 g (Stochastic.reconstruct kernel mesh spectrum)
        Assert.Equal(0.5, Stochastic.integral window spectrum, 0.05)
        Assert.Equal(0.5, (Stochastic.tail kernel 2 spectrum).Moment(2).Scalar.Real, 0.01)

        Assert.Equal(
            spectrum.At 0.5,
            -(Stochastic.retarded kernel frequencies spectrum).At(0.5).Scalar.Imaginary
            / System.Math.PI,
            1e-12
        )

        Assert.Equal(
            spectrum.Weight,
            (Stochastic.binned kernel frequencies spectrum).ToSpectrum().Weight().Scalar.Real,
            1e-12
        )
