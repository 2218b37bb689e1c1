namespace Gf.Core

open Gf.Typed
open Gf.Typed.Continuation
open Gf.Typed.Electronic

/// The electrons of one spin in orbitals that overlap, as a run of Green has them.
[<RequireQualifiedAccess>]
module Channel =
    /// The channel of mu, S, H, the static and the dynamic self-energy, with G from Dyson's equation.
    let create (mu: float) (overlap: Gf<'Points>) hamiltonian staticSelfEnergy selfEnergy =
        SpinChannel<'Points>(mu, overlap, hamiltonian, staticSelfEnergy, selfEnergy)

    /// G on the Matsubara axis, from the self-energy.
    let dyson (channel: SpinChannel<'Points>) = channel.Dyson()

    /// At every k, the energies, occupations or eigenvalues of S, and the coefficients of the orbitals.
    let orbitals (kind: OrbitalKind) (channel: SpinChannel<'Points>) =
        [ for basis in channel.Orbitals kind -> List.ofSeq basis.Values, toMathNet basis.Coefficients ]

    /// Everything in orthonormal orbitals.
    let inBasis (kind: OrbitalKind) (channel: SpinChannel<'Points>) = channel.InBasis kind

    /// Mulliken's population of each orbital.
    let mulliken (channel: SpinChannel<BrillouinZone>) =
        ZoneAnalysis.Mulliken channel |> List.ofSeq

    /// Z of every k and orbital, from the first Matsubara frequency.
    let quasiparticleWeights (kind: OrbitalKind) (channel: SpinChannel<'Points>) =
        [ for atK in channel.QuasiparticleWeights kind -> List.ofSeq atK ]

    /// Z of the molecular orbitals at the position of one k, from the continued self-energy.
    let realAxisWeights (position: int) (eta: float) (channel: SpinChannel<'Points>) =
        ChannelSpectra.RealAxisWeights(channel, position, eta)
        |> toResult
        |> Result.map List.ofSeq

    /// The channel at other k.
    let interpolated (points: 'Points) (channel: SpinChannel<BrillouinZone>) =
        ZoneAnalysis.Interpolated(channel, points) |> toResult

    /// A(k, w + i eta).
    let spectrum (method: ContinuationMethod) (mesh: RealFrequency) (eta: float) (channel: SpinChannel<'Points>) =
        ChannelSpectra.Spectrum(channel, mesh, eta, method) |> toResult
