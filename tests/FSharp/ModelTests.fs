module Gf.Core.Tests.ModelTests

open System.Numerics
open Xunit
open Gf.Typed
open Gf.Typed.Lattices
open Gf.Core

let equal tolerance (expected: Complex) (actual: Complex) =
    Assert.InRange((expected - actual).Magnitude, 0.0, tolerance)

let bethe = ModelLattice.Bethe 1.0
let mesh = free.Mesh

let none =
    mesh
    |> Gf.sample (fun _ -> Complex.Zero)
    |> Dyson.selfEnergy (Matrices.scalar 0.0)

[<Fact>]
let ``Statistics invert, and sums agree`` () =
    Assert.Equal(0.3, Thermal.fermi 2.0 0.3 |> Thermal.fermiInverse 2.0, 13)
    Assert.Equal(0.3, Thermal.bose 2.0 0.3 |> Thermal.boseInverse 2.0, 13)
    Assert.Equal(-0.5, Thermal.fermiDerivative 2.0 0.0, 13)
    Assert.Equal(-0.5 / sinh 1.0 ** 2.0, Thermal.boseDerivative 2.0 1.0, 13)
    let exact = h |> Model.matrixFunction (fun e -> real (Thermal.fermi 5.0 e.Real))
    close 1e-10 exact (free |> Thermal.occupation |> fst)

    close
        1e-10
        exact
        (Thermal.padeFrequencies 5.0 8.0
         |> Gf.sampleMatrix resolvent
         |> Thermal.padeOccupation
         |> fst)

    close 1e-14 exact (Pole.resolvent h |> Pole.density 5.0)

[<Fact>]
let ``Poles have all their forms`` () =
    let g = Pole.resolvent h
    close 1e-14 (resolvent Complex.ImaginaryOne) (g |> Pole.at Complex.ImaginaryOne)
    close 1e-14 h (g |> Pole.moment 2)
    close 1e-14 (g |> Pole.retarded 1.0) ((g |> Pole.greater 5.0 1.0) - (g |> Pole.lesser 5.0 1.0))
    let inTime = free |> Gf.toImaginaryTime
    near 1e-10 inTime (g |> Pole.toImaginaryTime inTime.Mesh)

    let two = Pole.ofList [ -1.0, 0.5; 3.0, 0.5 ]
    Assert.Equal(1.0, (two |> Pole.chemicalPotential 100.0 0.5).Mu, 12)
    equal 1e-14 (real 1.0) (two |> Pole.toRational).Zeros[0]
    close 1e-14 (Matrices.scalar 4.0) (two |> Pole.hybridization |> Pole.moment 1)
    close 1e-14 (two |> Pole.at (real 0.2)) ((Model.anderson 1.0 [ 1.0, 2.0 ]).Green |> Pole.at (real 0.2))

[<Fact>]
let ``Series are continued`` () =
    let halves = [ for k in 0..7 -> real (0.5 ** float k) ]
    equal 1e-13 (real -1.0) ((halves |> Series.pade (2, 2)).At(real 4.0))
    equal 1e-12 (real 2.0) ((halves |> Series.hermitePade (1, 1, 1)).At(real 1.0))
    equal 1e-15 (real (0.5 ** 8.0)) (halves |> Series.covariance 1 |> Series.predict 1 halves |> List.head)
    equal 1e-15 (real -0.8) (halves |> Series.burg 1).Coefficients[0]

    let signal =
        Mesh.realTimes 0.0 2.0 201
        |> Gf.tabulate (fun i -> Pole.resolvent h |> Pole.retarded (0.01 * float i))

    near
        1e-4
        free
        (signal
         |> Series.predicted 2000
         |> Series.toFrequency LaplaceRule.Linear 0.0 mesh)

[<Fact>]
let ``A model lattice has its function`` () =
    equal 1e-15 (Complex(0.0, -2.0)) (Model.green bethe Complex.Zero)
    Assert.Equal(2.0 / System.Math.PI, Model.densityOfStates bethe 0.0, 14)
    Assert.Equal(0.25, bethe |> Model.spectralMoment 2, 14)
    close 1e-15 (Matrices.scalar 1.0) (Model.hilbertTransform bethe (Matrices.scalar 1.25))
    let mu = (bethe |> Model.chemicalPotential 5.0 0.3 |> value).Mu
    close 1e-10 (Matrices.scalar 0.3) (bethe |> Model.localGreen mu none |> Gf.density)
    near 1e-15 (bethe |> Model.freeLocalGreen mu mesh) (bethe |> Model.localGreen mu none)

[<Fact>]
let ``All ways to an alloy agree`` () =
    let alloy = ModelLattice.Chain 1.0 |> Disorder.alloy [ 0.3, -0.3; 0.7, 0.3 ]
    let ones = ComplexMatrix.Build.Dense(2, 2, Complex.One)
    let solved = alloy |> Disorder.cpaAtOccupation 0.4 mesh |> value
    close 1e-10 (Matrices.scalar 0.4) (solved.Average |> Gf.density)
    near 1e-12 solved.Average (alloy |> Disorder.cpaWith solved.Mu 0.0 [ none; none ] |> value).Average
    near 1e-12 solved.Average (alloy |> Disorder.beb ones solved.Mu 0.0 mesh |> value).Average
    near 1e-12 solved.Average (alloy |> Disorder.bebWith ones solved.Mu 0.0 [ none; none ] |> value).Average
    near 1e-12 solved.Average (alloy |> Disorder.bebAtOccupation ones 0.4 mesh |> value).Average

    let onMesh =
        BravaisLattice.Chain
        |> Lattice.neighbours [ 0.5 ]
        |> Lattice.hamiltonian (BravaisLattice.Chain |> Lattice.zone [ 80 ])
        |> Disorder.alloyOnMesh [ 0.3, Matrices.scalar -0.3; 0.7, Matrices.scalar 0.3 ]

    near 1e-12 solved.Average (onMesh |> Disorder.cpa solved.Mu 0.0 mesh |> value).Average

[<Fact>]
let ``Blocks, k-points and samples give their poles`` () =
    let positions (continued: Continuation.Continued) =
        (Continue.poles continued).Value.Positions

    let levels = (Pole.resolvent h).Positions
    let estimated = Continuation.Noise.Estimated

    let blocks =
        Block.ofList [ "up", free ]
        |> Continue.blocks (Continuation.Pes()) estimated
        |> value

    equal 1e-12 levels[0] (positions blocks["up"]).[0]

    let each =
        BravaisLattice.Chain
        |> Lattice.neighbours [ 0.5 ]
        |> Lattice.hamiltonian (BravaisLattice.Chain |> Lattice.zone [ 2 ])
        |> Lattice.freeGreen 0.0 mesh
        |> Continue.each
            (Continuation.Auto())
            (Continue.covariance (ComplexMatrix.Build.DenseIdentity 100 * real 1e-10))
        |> value

    equal 1e-6 (real 1.0) (positions each[1]).[0]

    let samples =
        [ for n in 1..20 -> Complex(0.0, float n), (resolvent (Complex(0.0, float n))).[0, 0] ]

    equal 1e-10 levels[1] (samples |> Continue.fitPoles -1).Positions[1]
    equal 1e-10 levels[1] (samples |> Continue.aaa -1).Positions[1]
