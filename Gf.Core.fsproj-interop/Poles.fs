namespace Gf.Core

open System.Numerics
open Gf.Typed

/// The Fermi and Bose functions, and sums over frequencies with their errors.
[<RequireQualifiedAccess>]
module Thermal =
    /// 1 / (exp(beta e) + 1).
    let fermi beta (energy: float) = Fermi.Function(energy, beta)

    /// Its derivative by the energy.
    let fermiDerivative beta energy = Fermi.Derivative(energy, beta)

    /// The energy at which it has this value.
    let fermiInverse beta occupation = Fermi.Inverse(occupation, beta)

    /// 1 / (exp(beta e) - 1).
    let bose beta (energy: float) = Bose.Function(energy, beta)

    /// Its derivative by the energy.
    let boseDerivative beta energy = Bose.Derivative(energy, beta)

    /// The energy at which it has this value.
    let boseInverse beta occupation = Bose.Inverse(occupation, beta)

    /// The Padé frequencies for energies up to a reach.
    let padeFrequencies beta reach = PadeFrequencies.Covering(beta, reach)

    /// The density matrix and its error, from Matsubara frequencies.
    let occupation (g: Gf<Matsubara<'S>>) =
        let found = FrequencySums.Occupation g
        toMathNet found.Density, found.Error

    /// The same from Padé frequencies.
    let padeOccupation (g: Gf<PadeFrequencies>) =
        let found = FrequencySums.Occupation g
        toMathNet found.Density, found.Error

/// Sums of poles.
[<RequireQualifiedAccess>]
module Pole =
    /// The scalar sum with these real positions and weights.
    let ofList (poles: (float * float) list) =
        Poles.Of(poles |> Seq.map (fun (e, w) -> struct (Complex(e, 0.0), Complex(w, 0.0))))

    /// (z - h)^-1.
    let resolvent (h: ComplexMatrix) = Poles.Resolvent(ofMathNet h)

    /// The value at z.
    let at z (g: Poles) = g.At z |> toMathNet

    /// The coefficient of 1 / z^k.
    let moment k (g: Poles) = g.Moment k |> toMathNet

    /// The retarded function at a time.
    let retarded t (g: Poles) = PolesInTime.Retarded(g, t) |> toMathNet

    /// The lesser function at a time.
    let lesser beta t (g: Poles) =
        PolesInTime.Lesser(g, t, beta) |> toMathNet

    /// The greater function at a time.
    let greater beta t (g: Poles) =
        PolesInTime.Greater(g, t, beta) |> toMathNet

    /// G(tau).
    let toImaginaryTime (mesh: ImaginaryTime<'S>) (g: Poles) = PolesInTime.ToImaginaryTime(g, mesh)

    /// The density matrix of fermions.
    let density beta (g: Poles) =
        PolesInTime.Density(g, beta) |> toMathNet

    /// The mu at which the poles hold that many fermions.
    let chemicalPotential beta occupation (g: Poles) =
        PolesInTime.ChemicalPotential(g, beta, occupation)

    /// The same function by its zeros and poles.
    let toRational (g: Poles) = ZerosOfPoles.ToRational g

    /// The h in G = m1 / (z - h).
    let hybridization (g: Poles) = ZerosOfPoles.Hybridization g

/// Power series, and signals in real time.
[<RequireQualifiedAccess>]
module Series =
    /// The Padé approximant with at most these degrees above and below.
    let pade (numerator, denominator) (series: Complex list) =
        PolynomialRatio.Pade(series, numerator, denominator)

    /// The quadratic approximant with these degrees.
    let hermitePade (p, q, r) (series: Complex list) = HermitePade(series, p, q, r)

    /// The least-squares recurrence of a signal.
    let covariance order (signal: Complex list) =
        LinearPrediction.Covariance(signal, order)

    /// Burg's recurrence.
    let burg order (signal: Complex list) = LinearPrediction.Burg(signal, order)

    /// The next values of a signal.
    let predict steps (signal: Complex list) (recurrence: LinearPrediction) =
        recurrence.Predict(signal, steps) |> List.ofSeq

    /// From real time to a frequency mesh; on the real axis, at a distance eta.
    let toFrequency (rule: LaplaceRule) (eta: float) (mesh: 'Mesh :> IFrequencyMesh) (g: Gf<RealTime>) =
        Laplace.ToFrequency(g, mesh, eta, rule)

    /// The function on more times.
    let predicted steps (g: Gf<RealTime>) = Laplace.Predicted(g, steps)
