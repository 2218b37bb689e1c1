module Gf.Core.Tests.FunctionTests

open System.Numerics
open Xunit
open Gf.Typed
open Gf.Typed.Continuation
open Gf.Core

[<Fact>]
let ``Math.NET matrices go in and come out`` () =
    near 1e-14 free (free.Mesh |> Gf.sampleMatrix resolvent)
    close 1e-14 (resolvent (free.Mesh.Z 7)) (Gf.toArray free).[7]
    close 1e-9 h (Gf.moment 2 free)
    near 1e-13 (free |> Gf.map (fun m -> h.ConjugateTranspose() * m.Inverse() * h)) (free |> Gf.inverse |> Gf.inBasis h)
    near 1e-14 (free.Mesh |> Gf.sample (fun z -> 2.0 * (resolvent z).[0, 1])) (free |> Gf.element 0 1 |> Gf.scale 2.0)
    Assert.Equal(free, free.Mesh |> Gf.tabulate (fun i -> free |> Gf.item i))

[<Fact>]
let ``Dyson's equation is solved for each member`` () =
    let sigma = Dyson.selfEnergy h (free.Transpose())
    let g = free |> Dyson.dressed sigma
    near 1e-13 (g - free) (Product.inFrequency (Product.inFrequency free (free.Transpose() + Matrix.FromMathNet h)) g)
    near 1e-13 free (g |> Dyson.undressed sigma)
    close 1e-10 h (g |> Dyson.selfEnergyFrom free |> Dyson.parts |> fst)
    near 1e-10 free (free + Matrix.FromMathNet h |> Dyson.split |> Dyson.parts |> snd)

[<Fact>]
let ``Transforms and products in time have their closed forms`` () =
    let pole = Mesh.fermionFrequencies 2.0 100 |> Gf.sample (fun z -> 1.0 / (z - 1.0))
    let inTime = Gf.toImaginaryTime pole
    let filled = 1.0 / (exp 2.0 + 1.0)

    near
        1e-12
        (Mesh.fermionTimes 2.0 601
         |> Gf.sampleTime (fun tau -> real (-exp -tau * (1.0 - filled))))
        inTime

    near 1e-12 pole (Gf.toMatsubara inTime)
    close 1e-12 (Matrices.scalar filled) (Gf.densityInTime inTime)
    close 1e-12 (Matrices.scalar filled) (Gf.density pole)
    Assert.All(Gf.checks pole @ Gf.checksInTime inTime, fun check -> Assert.True check.Passed)

    let constant = -filled * (1.0 - filled)
    let bubble = Product.fermions inTime (Gf.reversed inTime)
    near 1e-12 (Mesh.bosonTimes 2.0 601 |> Gf.sampleTime (fun _ -> real constant)) bubble
    near 1e-12 (inTime |> Gf.scale (constant * constant)) (Product.fermionBoson inTime (Product.bosons bubble bubble))

    let level mu =
        pole.Mesh |> Dyson.resolvent (Matrices.scalar 1.0) mu

    Assert.Equal(1.0, (level |> Gf.chemicalPotential 0.5 |> value).Mu, 1e-8)
    Assert.Equal(Cause.NoSolution, level |> Gf.chemicalPotential 2.0 |> cause)

[<Fact>]
let ``Continuation gives a result`` () =
    let g = free |> Gf.element 0 0
    let window = Mesh.realFrequencies -3.0 3.0 61

    let sigma =
        Dyson.selfEnergy (Matrices.scalar 2.0) g
        |> Continue.selfEnergy (Auto()) Noise.Estimated
        |> value

    let spectrum = sigma |> Continue.spectrumOn window 0.2
    near 1e-8 (window |> Gf.sampleRetarded 0.2 (fun z -> (resolvent z).[0, 0]) |> Gf.toSpectrum).Values spectrum.Values

    Assert.InRange(
        (2.0 + (resolvent (Complex(1, 1))).[0, 0]
         - (sigma |> Continue.at (Complex(1, 1))).[0, 0])
            .Magnitude,
        0.0,
        1e-8
    )

    Assert.Equal(spectrum.ToGreen window, spectrum |> Gf.ofSpectrum window)

    Assert.Equal(Cause.UnsuitableData, -Gf.toImaginaryTime g |> Continue.green (MaxEnt()) (Noise.Uniform 1e-4) |> cause)

    inFolder (fun file -> spectrum |> Files.plot (file "a.svg") |> value)

[<Fact>]
let ``Blocks pair by name, and files give them back`` () =
    let sums =
        Block.map2 (+) (Block.ofList [ "a", 1; "b", 2 ]) (Block.ofList [ "b", 10; "a", 20 ])

    Assert.Equal<string * int>([ "a", 21; "b", 12 ], Block.toList sums)

    match
        sums
        |> Block.traverse (fun n ->
            if n > 15 then
                Ok n
            else
                Error(Gf.Typed.Failure(Cause.NoSolution, "small")))
    with
    | Ok _ -> failwith "A failure was expected."
    | Error failure -> Assert.Equal("block b: small", failure.Message)

    inFolder (fun file ->
        let blocks = sums |> Block.map (fun n -> free |> Gf.scale (float n))
        blocks |> Files.writeBlocks "run" (file "blocks.h5") |> value
        Assert.True(blocks.Equals(Files.readBlocks<Matsubara<Fermion>> "run" (file "blocks.h5") |> value))
        free |> Files.write (file "g.dat") |> value
        Assert.Equal(free, Files.read (file "g.dat") |> value)
        Assert.Equal(Cause.Unreadable, Files.read<RealTime> (file "g.dat") |> cause)
        Assert.Equal(Cause.Unreadable, Files.readGrid<Boson> 1.0 (file "blocks.h5") |> cause))

[<Fact>]
let ``the tail carries a function beyond its mesh`` () =
    close 1e-8 h ((Gf.fitTail free).Moment 2 |> Matrices.toMathNet)
    close 1e-12 (resolvent (Complex(0.0, 2001.0 * System.Math.PI / 5.0))) (Gf.atIndex 1000 free)
    near 1e-9 free (Gf.withTailAbove 80.0 free)

[<Fact>]
let ``Fin and Result turn into each other, whatever the error`` () =
    Assert.Equal(3, Ok 3 |> Results.toFin |> Results.ofFin |> value)
    Assert.Equal(Cause.Unreadable, Files.read<RealTime> "none.dat" |> Results.toFin |> Results.ofFin |> cause)
    let foreign = LanguageExt.Fin<int>.Fail(LanguageExt.Common.Error.New "mine")
    Assert.Equal(Cause.NoSolution, foreign |> Results.ofFin |> cause)

[<Fact>]
let ``plain numbers are iterated, on any number of threads`` () =
    let root start =
        ([ start ]
         |> Iterate.numbers (FixedPoint(Tolerance = 1e-13)) (List.map cos)
         |> value)
            .State.Head

    for found in Threads.atMost 1 (fun () -> Threads.map root [ 0.0; 1.0 ]) do
        Assert.Equal(0.7390851332151607, found, 1e-12)
