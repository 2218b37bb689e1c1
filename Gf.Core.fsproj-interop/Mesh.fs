namespace Gf.Core

open Gf.Typed

/// Meshes. The statistics is in the name, and from there in the type.
[<RequireQualifiedAccess>]
module Mesh =
    /// Fermionic Matsubara frequencies of both signs, `count` of each.
    let fermionFrequencies beta count = Matsubara<Fermion>(beta, count)

    /// Bosonic Matsubara frequencies of both signs, `count` of them not negative.
    let bosonFrequencies beta count = Matsubara<Boson>(beta, count)

    /// The fermionic Matsubara frequencies with these rising indices.
    let thinnedFermionFrequencies beta (indices: int seq) =
        ThinnedMatsubara<Fermion>(beta, indices)

    /// The bosonic Matsubara frequencies with these rising indices.
    let thinnedBosonFrequencies beta (indices: int seq) = ThinnedMatsubara<Boson>(beta, indices)

    /// Fermionic imaginary times from 0 to beta.
    let fermionTimes beta count = ImaginaryTime<Fermion>(beta, count)

    /// Bosonic imaginary times from 0 to beta.
    let bosonTimes beta count = ImaginaryTime<Boson>(beta, count)

    /// Evenly spaced real frequencies with both ends.
    let realFrequencies min max count = RealFrequency(min, max, count)

    /// Evenly spaced real times with both ends.
    let realTimes min max count = RealTime(min, max, count)

    /// The times or frequencies.
    let points (mesh: IAxis) = Array.init mesh.Size (fun i -> mesh[i])
