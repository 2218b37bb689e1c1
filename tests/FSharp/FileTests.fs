module Gf.Core.Tests.FileTests

open System.IO
open System.Numerics
open Xunit
open Gf.Typed
open Gf.Typed.Continuation
open Gf.Typed.Electronic
open Gf.Core

[<Fact>]
let ``An archive takes values beside functions`` () =
    inFolder (fun file ->
        let name = file "a.h5"
        free |> Files.write name |> value
        [ 1.5; 2.5 ] |> Files.add "run/levels" name |> value
        Assert.Equal(Cause.Unwritable, 0.5 |> Files.add "run/levels" name |> cause)
        [ 3.5 ] |> Files.replace "run/levels" name |> value
        Assert.Equal<float>([| 3.5 |], Files.readValue<float[]> "run/levels" name |> value)
        Assert.Equal<string>([ "/"; "/G"; "/run"; "/run/levels" ], Files.browse "/" name |> value |> List.map _.Path)
        Assert.Equal(Cause.Unreadable, Files.readGreen name name name |> cause))

[<Fact>]
let ``Hints say how to read a table, and the result says how it was read`` () =
    inFolder (fun file ->
        File.WriteAllText(file "g.dat", "0 0.5 9\n1 0.25 9\n4 0.125 9\n")
        let roles = Files.columns "n,im,skip" |> value

        let hints =
            Gf.Typed.IO.AxisHints(Columns = roles, Beta = 10.0, Statistic = Statistic.Fermion, Negate = true)

        let g = Files.readWith<ThinnedMatsubara<Fermion>> hints (file "g.dat") |> value
        Assert.Equal(Mesh.thinnedFermionFrequencies 10.0 [ 0; 1; 4 ], g.Mesh)
        Assert.Equal(Complex(0.0, -0.125), g.Values[2])
        Assert.True((Gf.checkThinned g).Passed)
        Assert.Equal(g, (Dyson.splitThinned g).Dynamic)
        Assert.Contains("n,im,skip", (Files.readTable hints (file "g.dat") |> value).Head.ReadAs)
        Assert.Equal(0.0, (Mesh.thinnedBosonFrequencies 10.0 [ 0; 3 ])[0]))

[<Fact>]
let ``The tables of other programs come back`` () =
    inFolder (fun file ->
        let retarded =
            RealFrequency(-2.0, 2.0, 9)
            |> Gf.tabulate (fun i -> resolvent (Complex(float i, 0.1)))

        retarded |> Files.writeElements (file "s_{i}_{j}.dat") |> value
        Assert.Equal(retarded, Files.read (file "s_{i}_{j}.dat") |> value)
        retarded |> Files.writeCaratheodoryOutput (file "out") |> value
        Assert.Equal(retarded, Files.readCaratheodoryOutput (file "out") |> value)

        let basis = Ir<Fermion>(5.0, 4.0)
        let sparse = basis.Frequencies |> Gf.sampleMatrix resolvent
        sparse |> Files.writeCaratheodoryInput (file "in") |> value
        near 1e-14 sparse (Files.readCaratheodoryInput basis (file "in") |> value))

[<Fact>]
let ``A free channel has the levels of h over its overlap`` () =
    let zone = BrillouinZone(BravaisLattice.Chain, 2)
    let constant (m: ComplexMatrix) = zone |> Gf.tabulate (fun _ -> m)
    let zero = identity * Complex.Zero
    let times = Ir<Fermion>(20.0, 4.0).Times
    let sigma = zone |> Axes.stack (fun _ -> times |> Gf.tabulate (fun _ -> zero))

    let channel =
        Channel.create 0.0 (constant (identity * real 2.0)) (constant h) (constant zero) sigma

    let top = (0.05 + sqrt 1.0625) / 2.0

    Assert.Equal(
        top,
        channel
        |> Channel.orbitals OrbitalKind.Molecular
        |> List.head
        |> fst
        |> List.max,
        1e-12
    )

    Assert.Equal(1.0, channel |> Channel.inBasis OrbitalKind.Natural |> Channel.mulliken |> List.sum, 1e-3)

    near
        1e-12
        (times.Basis.Frequencies |> Gf.sampleMatrix (fun z -> resolvent (z * real 2.0)))
        (channel |> Channel.dyson |> Axes.atFirst 0)

    Assert.Equal<float>([ 1.0; 1.0 ], channel |> Channel.quasiparticleWeights OrbitalKind.Symmetric |> List.head)
    Assert.Equal<float>([ 1.0; 1.0 ], channel |> Channel.realAxisWeights 0 0.01 |> value)

    let spectrum =
        channel
        |> Channel.interpolated (KPath(zone.Lattice, "G X", 2))
        |> Result.bind (Channel.spectrum (Pade()) (RealFrequency(top, 1.0, 2)) 0.01)
        |> value

    Assert.Equal(100.0 / System.Math.PI, spectrum.[1].Diagonal().[0], 0.01)

    inFolder (fun file ->
        spectrum |> Files.plotBandSpectrum (file "a.svg") |> value
        Assert.Contains("<image", File.ReadAllText(file "a.svg")))

[<Fact>]
let ``one function of several is read by its path`` () =
    inFolder (fun file ->
        free |> Files.add "first" (file "two.h5") |> value
        Gf.scale 2.0 free |> Files.add "second" (file "two.h5") |> value
        near 0.0 (free + free) (Files.readAt "second" (file "two.h5") |> value))
