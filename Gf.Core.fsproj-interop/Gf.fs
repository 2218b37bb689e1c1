namespace Gf.Core

open System
open System.Numerics
open Gf.Typed

/// Functions on a mesh. The function comes last, for pipelines.
[<RequireQualifiedAccess>]
module Gf =
    /// The scalar function f(z) on a frequency mesh.
    let sample (f: Complex -> Complex) (mesh: 'Mesh :> IFrequencyMesh) =
        Sampling.Sample(mesh, Func<Complex, Complex> f)

    /// The matrix function f(z) on a frequency mesh.
    let sampleMatrix (f: Complex -> ComplexMatrix) (mesh: 'Mesh :> IFrequencyMesh) =
        Sampling.Sample(mesh, Func<Complex, Matrix>(f >> ofMathNet))

    /// The retarded scalar function f(w + i eta).
    let sampleRetarded (eta: float) (f: Complex -> Complex) (mesh: RealFrequency) =
        Sampling.Sample(mesh, Func<Complex, Complex> f, eta)

    /// The scalar function f(tau).
    let sampleTime (f: float -> Complex) (mesh: ImaginaryTime<'S>) =
        Sampling.Sample(mesh, Func<float, Complex> f)

    /// The function whose matrix at each position of any mesh a formula gives.
    let tabulate (f: int -> ComplexMatrix) (mesh: 'Mesh :> IMesh) =
        Sampling.Tabulate(mesh, Func<int, Matrix>(f >> ofMathNet))

    /// The function with another matrix in place of each.
    let map (f: ComplexMatrix -> ComplexMatrix) (g: Gf<'Mesh>) =
        g.Map(Func<Matrix, Matrix>(toMathNet >> f >> ofMathNet))

    /// A real multiple.
    let scale (factor: float) (g: Gf<'Mesh>) = Complex(factor, 0.0) * g

    /// One element as a scalar function.
    let element row column (g: Gf<'Mesh>) = g.Element(row, column)

    /// The matrices at all points.
    let toArray (g: Gf<'Mesh>) =
        Array.init g.Mesh.Size (fun position -> toMathNet g[position])

    /// The matrix at a position of the mesh.
    let item position (g: Gf<'Mesh>) = toMathNet g[position]

    /// The matrix inverse at every frequency.
    let inverse (g: Gf<'Mesh>) = Products.Inverse g

    /// U^H G U.
    let inBasis u (g: Gf<'Mesh>) = g.InBasis(ofMathNet u)

    /// G(-tau).
    let reversed (g: Gf<ImaginaryTime<'S>>) = Interpolation.Reversed g

    /// The transform to the default time mesh, with a fitted tail.
    let toImaginaryTime (g: Gf<Matsubara<'S>>) = FourierTransform.ToImaginaryTime g

    /// The transform to the default frequency mesh, with a fitted tail.
    let toMatsubara (g: Gf<ImaginaryTime<'S>>) = FourierTransform.ToMatsubara g

    /// G(iw_n) for any n, beyond the mesh by the fitted tail.
    let atIndex n (g: Gf<Matsubara<'S>>) =
        MatsubaraValues.AtIndex(g, n) |> toMathNet

    /// The fitted tail, with the error of each moment.
    let fitTail (g: Gf<Matsubara<'S>>) = TailFits.FitTail g

    /// The function with its fitted tail in place of the data above a frequency.
    let withTailAbove (frequency: float) (g: Gf<Matsubara<'S>>) = TailFits.WithTailAbove(g, frequency)

    /// The fitted coefficient of 1 / z^k.
    let moment k (g: Gf<Matsubara<'S>>) =
        TailFits.FitTail(g).Moment k |> toMathNet

    /// The density matrix.
    let density (g: Gf<Matsubara<'S>>) = Densities.Density g |> toMathNet

    /// The density matrix from imaginary time.
    let densityInTime (g: Gf<ImaginaryTime<'S>>) = Densities.Density g |> toMathNet

    /// The chemical potential at which `greenAt mu` holds that many particles.
    let chemicalPotential occupation (greenAt: float -> Gf<Matsubara<Fermion>>) =
        ChemicalPotential.Find(Func<float, Gf<Matsubara<Fermion>>> greenAt, occupation)
        |> toResult

    /// Causality at each of some thinned frequencies.
    let checkThinned (g: Gf<ThinnedMatsubara<'S>>) = Causality.CheckCausality g

    /// Causality, the sum rule and Hermiticity.
    let checks (g: Gf<Matsubara<Fermion>>) =
        [ Causality.CheckCausality g
          SumRule.CheckSumRule g
          Hermiticity.CheckHermiticity g ]

    /// The same in imaginary time.
    let checksInTime (g: Gf<ImaginaryTime<Fermion>>) =
        [ Causality.CheckCausality g
          SumRule.CheckSumRule g
          Hermiticity.CheckHermiticity g ]

    /// The spectrum of a retarded function.
    let toSpectrum (g: Gf<RealFrequency>) = Spectra.ToSpectrum g

    /// The retarded function of a spectrum, by Kramers-Kronig.
    let ofSpectrum (mesh: RealFrequency) (spectrum: Spectrum) = spectrum.ToGreen mesh
