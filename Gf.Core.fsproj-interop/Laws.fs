namespace Gf.Core

open System
open System.Numerics
open FsCheck
open Gf.Typed
open Gf.Typed.Laws

/// Physical laws for a new method. Generators are in `Gf.Typed.Laws.Cases`, and `Limits()` are their defaults.
[<RequireQualifiedAccess>]
module Laws =
    let private ofZ (f: Complex -> ComplexMatrix) = Func<Complex, Matrix>(f >> ofMathNet)

    /// The suite for a transform from Matsubara frequencies, and its inverse.
    let transform (limits: Limits) (there: Gf<Matsubara<'S>> -> Gf<'Mesh>) (back: Gf<'Mesh> -> Gf<Matsubara<'S>>) =
        Suite.Transform(Func<Gf<Matsubara<'S>>, Gf<'Mesh>> there, Func<Gf<'Mesh>, Gf<Matsubara<'S>>> back, limits)

    /// The suite for a continuation: from an error bar and data to a function of z.
    let continuation (method: float -> Gf<Matsubara<Fermion>> -> Complex -> ComplexMatrix) =
        Suite.Continuation(fun data sigma -> ofZ (method sigma data))

    /// The suite for a self-energy method: from U and a propagator to the self-energy.
    let selfEnergy (orbitals: int) (method: float -> Gf<Matsubara<Fermion>> -> SelfEnergy<Matsubara<Fermion>>) =
        Suite.SelfEnergy((fun g u -> method u g), Limits(Orbitals = orbitals, Beta = struct (0.01, 100.0)))

    /// The suite for a model lattice: from a half bandwidth and z to G.
    let latticeFunction (method: float -> Complex -> Complex) =
        Suite.LatticeFunction(fun z halfBandwidth -> method halfBandwidth z)

    /// The suite for a k-sum: from H(k) and z to the local G.
    let latticeSum (method: Gf<BrillouinZone> -> Complex -> ComplexMatrix) =
        Suite.LatticeSum(fun h z -> ofMathNet (method h z))

    /// A law of your own: the relative deviation of each case.
    let law (name: string) (cases: Arbitrary<'Case>) (deviation: 'Case -> float) =
        Law.Of(name, cases, fun case -> Deviation(deviation case, ""))

    /// The suite with one more law.
    let add (law: Law) (suite: Suite) = suite.With [| law |]

    /// The suite without the laws of these names.
    let without (names: string list) (suite: Suite) = suite.Without(Array.ofList names)

    /// The suite with another tolerance for the laws of these names; with none, for all.
    let withTolerance (tolerance: float) (names: string list) (suite: Suite) =
        suite.WithTolerance(tolerance, Array.ofList names)

    /// The report of this many cases of a seed, as an error if a law is broken.
    let verify (cases: int) (seed: int) (suite: Suite) =
        let report = suite.Verify(cases, seed)
        if report.Passed then Ok report else Error report

    /// Throws with the report if a law is broken: the one line for a test.
    let mustHold (suite: Suite) = suite.Assert()
