namespace Gf.Core

open Gf.Typed

/// Self-energies, and Dyson's equation for each of its three members.
[<RequireQualifiedAccess>]
module Dyson =
    /// The self-energy with this static and this dynamic part.
    let selfEnergy staticPart (dynamicPart: Gf<'Mesh>) =
        SelfEnergy.Of(ofMathNet staticPart, dynamicPart)

    /// The static part and the dynamic part.
    let parts (sigma: SelfEnergy<'Mesh>) = toMathNet sigma.Static, sigma.Dynamic

    /// The self-energy of which a function is the sum of both parts.
    let split (total: Gf<Matsubara<'S>>) = SelfEnergy.AsSelfEnergy total

    /// Splits the constant off a function on thinned frequencies.
    let splitThinned (total: Gf<ThinnedMatsubara<'S>>) = SelfEnergy.AsSelfEnergy total

    /// (iw + mu - h)^-1.
    let resolvent h (mu: float) (mesh: Matsubara<'S>) =
        Gf.Typed.Dyson.Resolvent(mesh, ofMathNet h, mu)

    /// G from G0.
    let dressed (sigma: SelfEnergy<'Mesh>) (g0: Gf<'Mesh>) = Gf.Typed.Dyson.Dressed(g0, sigma)

    /// G0 from G.
    let undressed (sigma: SelfEnergy<'Mesh>) (g: Gf<'Mesh>) = Gf.Typed.Dyson.Undressed(g, sigma)

    /// Sigma from G0 and G.
    let selfEnergyFrom (g0: Gf<Matsubara<'S>>) (g: Gf<Matsubara<'S>>) = Gf.Typed.Dyson.SelfEnergyFrom(g, g0)
