module Gf.Core.Tests.ChemistryTests

open System.IO
open Xunit
open Gf.Typed
open Gf.Typed.Gw
open Gf.Typed.Molecules
open Gf.Core

[<Fact>]
let ``a molecule gets its functions from a name or from a file`` () =
    let hydrogen = Chemistry.molecule 0 0 [ "H", 0.0, 0.0, 0.0; "H", 0.0, 0.0, 0.74 ]

    let size set =
        (set |> Result.bind (Chemistry.basisOn hydrogen) |> value).Size

    Assert.Equal(10, size (Chemistry.basisSet "cc-pVDZ"))
    Assert.Equal(Cause.Unreadable, Chemistry.basisSet "none" |> cause)

    inFolder (fun named ->
        File.WriteAllText(named "h2.xyz", "2\n\nH 0 0 0\nH 0 0 0.74\n")
        File.WriteAllText(named "b.nw", "H P\n0.8 1.0\n")
        Assert.Equal(hydrogen, Chemistry.readXyz 0 0 (named "h2.xyz") |> value)
        Assert.Equal(6, size (Chemistry.readBasisSet (named "b.nw"))))

[<Fact>]
let ``a geometry brings its unit and charge, and an argument beats them`` () =
    inFolder (fun named ->
        File.WriteAllText(named "h2.xyz", "2 bohr\n1 2\nH 0 0 0\nH 0 0 2\n")
        let read = Chemistry.readGeometry (IO.GeometryHints()) (named "h2.xyz") |> value
        Assert.Equal((1, 0.5), (read.Molecule.Charge, read.Molecule.NuclearRepulsion))
        Assert.Equal(0, (Chemistry.readXyz 0 0 (named "h2.xyz") |> value).Charge))

let private water =
    Chemistry.molecule 0 0 [ "O", 0.0, 0.0, 0.0; "H", 0.0, -0.7571, 0.5861; "H", 0.0, 0.7571, 0.5861 ]

let private fitted auxiliary =
    water |> Chemistry.fitted (FittingOptions()) "def2-svp" auxiliary |> value

let private field =
    lazy
        (fitted "def2-universal-jkfit"
         |> Chemistry.meanField (SelfConsistentField(Functional = Functional.HartreeFock))
         |> value)

[<Fact>]
let ``the check knows a converged field`` () =
    Assert.Equal(FieldVerdict.Confirmed, (Chemistry.check field.Value).Verdict)

[<Fact>]
let ``the integrals add up to the energy of the mean field`` () =
    let fitting, basis = field.Value.Fitting, field.Value.Basis
    let d = field.Value.Density.ToMathNet()

    let expectation matrix =
        (d.Multiply(matrix: MathNet.Numerics.LinearAlgebra.Matrix<_>)).Trace().Real

    let energy =
        water.NuclearRepulsion
        + expectation (Chemistry.coreHamiltonian basis)
        + expectation (Chemistry.coulomb fitting d) / 2.0
        - expectation (Chemistry.exchange fitting d) / 4.0

    Assert.Equal(-75.960945718575, energy, 1e-8)
    Assert.Equal(10.0, expectation (Chemistry.overlap basis), 1e-10)
    Assert.Equal(0.0, expectation (Chemistry.dipole basis).Head, 1e-10)
    Assert.Equal(113, (Chemistry.transform d d fitting).Length)

    inFolder (fun named ->
        Chemistry.writeIntegrals (named "j3c.h5") fitting |> value
        Assert.Equal(113, (Chemistry.readIntegrals basis (named "j3c.h5") |> value).AuxiliaryCount)
        Assert.Equal(Cause.Unreadable, Chemistry.readCheckpoint (named "j3c.h5") |> cause))

[<Fact>]
let ``relativity lowers the energy of helium`` () =
    let on name =
        Chemistry.basisSet name
        |> Result.bind (Chemistry.basisOn (Chemistry.molecule 0 0 [ "He", 0.0, 0.0, 0.0 ]))
        |> value

    let basis, auxiliary = on "def2-tzvp", on "def2-universal-jkfit"

    let plain =
        DensityFitting.Of(basis, auxiliary).ThrowIfFail()
        |> Chemistry.meanField (SelfConsistentField(Functional = Functional.HartreeFock))

    Assert.Equal(
        -1.3e-4,
        (Chemistry.diracHartreeFock basis auxiliary |> value).Energy
        - (value plain).Energy,
        1e-5
    )

[<Fact>]
let ``the steps of GW give what the method gives`` () =
    let g0 = field.Value |> Gw.propagator (fitted "def2-svp-ri")

    let sigma =
        g0
        |> Gw.polarisation
        |> Gw.screened (ImaginaryAxis())
        |> value
        |> Gw.selfEnergy 0 g0

    let highest = (sigma |> Gw.quasiparticles (QuasiparticleEquation()) (4, 4)).Head
    Assert.Equal(-12.26507, highest.Energy * MeanField.HartreeInEv, 1e-3)
    Assert.Equal(-highest.Energy, (Gw.solve (G0W0()) g0 |> value).IonisationEnergy.Value, 1e-12)
    Assert.Equal(5.0, (Gw.linearDensity sigma).Trace().Real, 1e-12)

    let mesh = Mesh.realFrequencies -0.1 0.1 3
    let g = sigma |> Gw.green mesh (4, 4) highest.Energy 1e-4
    let self = sigma |> Gw.selfEnergyOn mesh (4, 4) highest.Energy 1e-4
    Assert.Equal(highest.Weight, -1e-4 * g[1].Scalar.Imaginary, 1e-6)
    Assert.Equal(highest.Energy - highest.MeanFieldEnergy, self.Dynamic[1].Scalar.Real, 1e-6)

[<Fact>]
let ``an iteration finds its fixed point`` () =
    let target = Mesh.fermionFrequencies 10.0 16 |> Gf.sample (fun z -> 1.0 / z)
    let sigma = Dyson.selfEnergy (Matrices.scalar 1.0) target

    let g =
        target + target
        |> Iterate.functions (FixedPoint()) (fun g -> target + target - g)

    let s =
        sigma + sigma
        |> Iterate.selfEnergies (FixedPoint()) (fun s -> sigma + sigma - s)

    Assert.InRange(((value g).State - target).MaxNorm(), 0.0, 1e-12)
    Assert.Equal(1.0, (value s).State.Static.Scalar.Real, 1e-12)

[<Fact>]
let ``crystals, molecules and models go through GW`` () =
    let g0 =
        Path.Combine(__SOURCE_DIRECTORY__, "../Reference/Data/crystals/shifted.h5")
        |> Gw.readCrystal
        |> value

    let result = g0 |> Gw.solveCrystal (G0W0()) |> value

    let corners =
        [ struct ("A", g0.Field.KPoints[0]); struct ("B", g0.Field.KPoints[1]) ]

    let bands = result |> Gw.bands 0 (KPath(g0.Field.Zone.Lattice, corners, 5))
    Assert.Equal(result.States[1].Energy, bands[0, 1], 1e-9)
    Assert.Equal(4.0, (g0 |> Gw.scGwCrystal (ScGw 30.0) |> value).Electrons, 1e-6)

    let hydrogen auxiliary =
        Chemistry.molecule 0 0 [ "H", 0.0, 0.0, 0.0; "H", 0.0, 0.0, 0.74 ]
        |> Chemistry.fitted (FittingOptions()) "sto-3g" auxiliary
        |> value

    let start =
        hydrogen "def2-universal-jkfit"
        |> Chemistry.meanField (SelfConsistentField(Functional = Functional.HartreeFock))
        |> value
        |> Gw.propagator (hydrogen "def2-svp-ri")

    Assert.InRange((start |> Gw.scGw (ScGw 100.0) |> value).Energy - start.Field.Energy, -0.04, -0.01)

    let h =
        Gf.Typed.Lattices.TightBinding.Neighbours(BravaisLattice.Chain, 1.0).On(BrillouinZone(BravaisLattice.Chain, 8))

    let u = h.Mesh |> Gf.tabulate (fun _ -> Matrices.scalar 2.0)
    Assert.Equal(1.0, (h |> Gw.scGwModel (ScGw 4.0) 1.0 u |> value).Mu, 1e-5)
