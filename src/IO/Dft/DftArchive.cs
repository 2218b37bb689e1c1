using Gf.Typed.Embedding;
using Gf.Typed.Numerics;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>The archives that the converters of dft_tools write.</summary>
public static class DftArchive
{
    /// <summary>The bands, and whatever the archive has of symmetries, partial projectors, a path and velocities.</summary>
    public static Fin<ProjectedBands> Read(string file) => Read(file, new DftGroups());

    /// <summary>
    /// The bands of an archive whose groups have other names than the usual, with all that <see cref="Read(string)"/> reads.
    /// </summary>
    public static Fin<ProjectedBands> Read(string file, DftGroups groups) =>
        Archive.Reading(file, "/", root => Untyped.Checked(() => Bands(new(root, groups))));

    private static ProjectedBands Bands(DftGroupFinder groups)
    {
        Hdf5Node input = groups.Input;
        (bool spinOrbit, bool polarised, bool symmetric) = (
            input["SO"].Number() != 0,
            input["SP"].Number() != 0,
            input["symm_op"].Number() != 0
        );
        SpinKind kind = spinOrbit
            ? input.Find("dft_code")?.Text() == "w90"
                ? SpinKind.SpinOrbitInterleaved
                : SpinKind.SpinOrbit
            : polarised
                ? SpinKind.Polarised
                : SpinKind.Unpolarised;
        int channels = kind == SpinKind.Polarised ? 2 : 1;
        ShellSet Shells(string list, Hdf5Node frames, string rotations, Func<Hdf5Node> symmetry) =>
            DftShells.Read(
                input[list],
                input["use_rotations"].Number() != 0 ? (frames[rotations], spinOrbit ? frames[rotations + "_time_inv"] : null) : null,
                symmetric ? symmetry() : null
            );

        ShellSet correlated = DftShells.WithHarmonics(Shells("corr_shells", input, "rot_mat", () => groups.CorrelatedSymmetries), input);
        int[] impurityOf = [.. DftShells.Numbers(input["corr_to_inequiv"]).Select(i => (int)i)];
        if (
            impurityOf.Length != correlated.Shells.Length
            || !impurityOf.Distinct().Order().SequenceEqual(Enumerable.Range(0, impurityOf.Distinct().Count()))
            || impurityOf
                .Index()
                .Any(shell => correlated.Shells[shell.Index].Size != correlated.Shells[Array.IndexOf(impurityOf, shell.Item)].Size)
        )
            throw input["corr_to_inequiv"].Problem("this must give each correlated shell an impurity of its size, counted from 0");
        Hdf5Node? partial = groups.PartialProjectors;
        ShellSet all = partial is null ? ShellSet.Empty : Shells("shells", partial, "rot_mat_all", () => groups.PartialSymmetries);

        // The converter for Wannier90 halves the weights of polarised bands.
        double[] weights = input["bz_weights"].Numbers();
        if (weights.Any(weight => !(weight >= 0)) || weights.Sum() is not (> 0 and < double.PositiveInfinity and var total))
            throw input["bz_weights"].Problem("weights must not be negative, and not all zero");
        BandPoint[][] zone = Points(input, partial, channels, correlated, all, [.. weights.Select(weight => weight / total)]);

        Hdf5Node? transport = groups.Transport;
        Hdf5Node? misc = groups.Misc;
        Hdf5Node? Misc(string name) => misc?.Find(name) ?? transport?.Find(name);
        if (transport is not null && Misc("band_window") is { } window)
            zone = [.. zone.Select((points, s) => WithVelocities(points, transport, window, s))];
        return new(kind, input["density_required"].Number() - input["charge_below"].Number(), correlated, [.. impurityOf], zone)
        {
            Partial = all,
            Below = partial is null
                ? []
                : [.. DftShells.Items(partial["dens_mat_below"], channels).Select(spin => DftShells.Matrices(spin, all.Shells))],
            PathPoints = groups.Bands is { } path
                ? Points(
                    path,
                    partial is not null && path.Find("proj_mat_all")?.ValueShape.Length == 6 ? path : null,
                    channels,
                    correlated,
                    all,
                    null
                )
                : null,
            CellVolume =
                Misc("lattice_type") is { } type && Misc("lattice_constants") is { } lengths && Misc("lattice_angles") is { } angles
                    ? Wien2kCell.Volumes(type.Text(), lengths.Numbers(), angles.Numbers()).Primitive
                    : null,
            Rotations =
                Misc("rot_symmetries") is { } rotations && transport is not null
                    ? [.. DftShells.Items(rotations, 1).Select(node => DftShells.Square(node, 3))]
                    : [Matrix.Identity(3)],
        };
    }

    /// <summary>The arrays are padded to the most bands and the largest shell.</summary>
    private static BandPoint[][] Points(
        Hdf5Node group,
        Hdf5Node? partial,
        int channels,
        ShellSet correlated,
        ShellSet all,
        double[]? weights
    )
    {
        long[] bands = group["n_orbitals"].Integers();
        int count = weights?.Length ?? bands.Length / channels;
        if (count == 0 || bands.Length != count * channels || bands.Min() < 1)
            throw group["n_orbitals"].Problem($"this must give at least one band to each of {count} k-points and {channels} spins");
        Func<int[], int, int, Matrix> Table(Hdf5Node node, params int[] least)
        {
            (int[] shape, Complex[] numbers) = (node.ValueShape, node.Complexes());
            if (
                shape.Length != least.Length + 3
                || shape[0] != count
                || shape[1] != channels
                || shape[^1] < bands.Max()
                || least.Index().Any(axis => shape[axis.Index + 2] < axis.Item)
            )
                throw node.Problem(
                    $"the shape [{string.Join(", ", shape)}] does not hold {count} k-points, {channels} spins, [{string.Join(", ", least)}] and {bands.Max()} bands"
                );
            if (!numbers.All(Complex.IsFinite))
                throw node.Problem("a number is NaN or infinite");
            return (index, rows, columns) =>
                new(
                    new Dense<Complex>(
                        numbers,
                        index.Index().Aggregate(0, (flat, i) => flat * shape[i.Index] + i.Item) * shape[^2] * shape[^1],
                        rows,
                        columns,
                        shape[^1]
                    ).Copy()
                );
        }
        int[] waves = partial is null ? [] : [.. partial["n_parproj"].Integers().Select(n => (int)n)];
        if (partial is not null && waves.Length != all.Shells.Length)
            throw partial["n_parproj"].Problem($"there are {all.Shells.Length} shells");
        var hopping = Table(group["hopping"], (int)bands.Max());
        var wannier = Table(group["proj_mat"], correlated.Shells.Length, correlated.Shells.Max(shell => shell.Size));
        var theta = partial is null ? null : Table(partial["proj_mat_all"], waves.Length, waves.Max(), all.Shells.Max(shell => shell.Size));
        BandPoint Point(int k, int s, int n) =>
            hopping([k, s], n, n) is var h && h.ImaginaryPart().MaxNorm() > 1e-4 * Math.Max(1, h.MaxNorm())
                ? throw group["hopping"].Problem($"the Hamiltonian at the k-point {k} is not Hermitian")
                : new(weights?[k] ?? 1, h.HermitianPart(), [.. correlated.Shells.Select((shell, c) => wannier([k, s, c], shell.Size, n))])
                {
                    Partial = theta is null
                        ? null
                        :
                        [
                            .. all.Shells.Select(
                                (shell, c) => Enumerable.Range(0, waves[c]).Select(r => theta([k, s, c, r], shell.Size, n)).ToArray()
                            ),
                        ],
                };
        return
        [
            .. Enumerable
                .Range(0, channels)
                .Select(s => Enumerable.Range(0, count).Select(k => Point(k, s, (int)bands[k * channels + s])).ToArray()),
        ];
    }

    /// <summary>Velocities are stored for another window of bands, and count as zero outside it.</summary>
    private static BandPoint[] WithVelocities(BandPoint[] points, Hdf5Node transport, Hdf5Node window, int channel)
    {
        long[] Window(Hdf5Node node) =>
            (
                node.IsGroup
                    ? DftShells.Items(node, channel + 1)[channel].Integers()
                    : node.Integers().Skip(2 * points.Length * channel).Take(2 * points.Length).ToArray()
            )
                is var ends
            && ends.Length == 2 * points.Length
                ? ends
                : throw node.Problem($"this must hold the first and last band at each of {points.Length} k-points");
        (long[] own, long[] optics, Hdf5Node[] stored) = (
            Window(window),
            Window(transport["band_window_optics"]),
            DftShells.Items(DftShells.Items(transport["velocities_k"], channel + 1)[channel], points.Length)
        );
        BandPoint With(BandPoint point, int k)
        {
            (int n, long m, long offset, Complex[] numbers) = (
                point.H.Rows,
                optics[2 * k + 1] - optics[2 * k] + 1,
                own[2 * k] - optics[2 * k],
                stored[k].Complexes()
            );
            if (m > 0 && numbers.Length != 3 * m * m)
                throw stored[k].Problem($"the window has {m} bands, so this must be {m} by {m} by 3");
            bool Has(int i) => i + offset >= 0 && i + offset < m;
            Matrix[] velocities =
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(axis =>
                        Matrix.Create(n, n, (i, j) => Has(i) && Has(j) ? numbers[((i + offset) * m + j + offset) * 3 + axis] : 0)
                    ),
            ];
            return point with { Velocities = () => velocities };
        }
        return [.. points.Select(With)];
    }
}
