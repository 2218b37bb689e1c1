using Gf.Typed.Numerics;
using LanguageExt;

namespace Gf.Typed.IO;

/// <summary>
/// The tables of the Carathéodory continuation of green-mbtools. Its input is a row of positive Matsubara frequencies, and for each
/// the real and then the imaginary matrix. Its output has a row for each real frequency, with Re and Im of every element.
/// <see cref="GfFile"/> reads an input on consecutive frequencies by itself, and the table of the spectrum.
/// </summary>
public static class CaratheodoryTables
{
    /// <summary>An input on the positive sampling frequencies of a basis. The others follow from G(-iw) = G(iw)^H.</summary>
    public static Fin<Gf<SparseMatsubara<Fermion>>> ReadInput(string file, Basis<Fermion> basis) =>
        Reading(
            file,
            table =>
            {
                Matrix[] values = StackOf(table);
                double[] stored = table.Rows[0].Values,
                    positive = [.. basis.Frequencies.Points().Select(Math.Abs).Distinct().Order()];
                if (stored.Length != positive.Length || stored.Where((w, n) => Math.Abs(w / positive[n] - 1) > 1e-5).Any())
                    throw table.Rows[0].Problem($"these are not the {positive.Length} positive frequencies of {basis}");
                return basis.Frequencies.Tabulate(i =>
                    basis.Frequencies[i] is var w && values[Array.IndexOf(positive, Math.Abs(w))] is var m && w > 0 ? m : m.Adjoint()
                );
            }
        );

    /// <summary>The continued matrix. <see cref="GfFile"/> takes the same columns for separate functions.</summary>
    public static Fin<Gf<RealFrequency>> ReadOutput(string file) =>
        Reading(
            file,
            table =>
            {
                int size = (int)Math.Round(Math.Sqrt(table.Columns / 2));
                if (size == 0 || table.Columns != 1 + 2 * size * size || table.IsStack)
                    throw table.Rows[0].Problem($"{table.Columns} columns are not a frequency and the Re and Im of a square matrix");
                ColumnRole[] element = [ColumnRole.Real, ColumnRole.Imaginary],
                    parts = [.. Enumerable.Repeat(element, size * size).SelectMany(roles => roles)];
                var hints = new AxisHints { Axis = Axis.RealFrequency, Columns = ColumnRoles.Of([ColumnRole.Frequency, .. parts]) };
                return (Gf<RealFrequency>)Matrices.Assembled(TableReader.Foreign(table, hints).Functions, size).Function;
            }
        );

    /// <summary>Writes the positive frequencies of a function as an input.</summary>
    public static Fin<Unit> WriteInput<TMesh>(string file, Gf<TMesh> g)
        where TMesh : IFrequencyMesh, IImaginaryMesh<Fermion>
    {
        g.SquareSize("A Carathéodory table");
        int[] positive = [.. Enumerable.Range(0, g.Mesh.Size).Where(i => g.Mesh.Z(i).Imaginary > 0)];
        return TextLines.Save(
            file,
            [
                TextLines.Row(positive.Select(i => g.Mesh.Z(i).Imaginary)),
                .. from i in positive
                from part in new Func<Complex, double>[] { z => z.Real, z => z.Imaginary }
                from line in g[i].Data.Select(part).Chunk(g.Columns).Select(row => TextLines.Row(row)).Prepend("")
                select line,
            ]
        );
    }

    /// <summary>Writes a retarded function as an output.</summary>
    public static Fin<Unit> WriteOutput(string file, Gf<RealFrequency> g)
    {
        g.SquareSize("A Carathéodory table");
        return TextLines.Save(file, g.Mesh.Points().Select((w, i) => TextLines.Row([w, .. Vectors.Doubles(g.Point(i))])));
    }

    internal static IGf Consecutive(NumberTable table, AxisHints hints)
    {
        (Matrix[] values, NumberRow first) = (StackOf(table), table.Rows[0]);
        if (hints.Axis is not (null or Axis.Matsubara))
            throw first.Problem("this is a Carathéodory input, which is on Matsubara frequencies");
        if (first.Values.Where((w, n) => w / first.Values[0] > 2 * n + 2.5).Any())
            throw first.Problem(
                "the frequencies of this Carathéodory input have gaps. Read it with their basis, by CaratheodoryTables.ReadInput"
            );
        var frequencies = new AxisColumn([.. first.Values.Select((_, n) => first.Picked([n]))], 0);
        IMesh mesh = MatsubaraAbscissas.Mesh(frequencies, hints.Statistic ?? Statistic.Fermion, hints.Beta);
        return Untyped.Function(mesh, values[0].Rows, values[0].Rows, [.. values.SelectMany(m => m.Data)]);
    }

    private static Fin<T> Reading<T>(string file, Func<NumberTable, T> read) =>
        FileProblem.Catch(
            file,
            Cause.Unreadable,
            () => read(NumberTable.Read(GfFile.IsArchive(file) ? throw new FileProblem("this is an archive, not text.") : file))
        );

    private static Matrix[] StackOf(NumberTable table)
    {
        if (!table.IsStack)
            throw table.Rows[0].Problem("a Carathéodory input starts with a row of at least two frequencies, and matrices follow");
        int size = table.Rows[1].Values.Length;
        if (2L * size * table.Columns is var needed && table.Rows.Count - 1 != needed)
            throw table
                .Rows[^1]
                .Problem(
                    $"{table.Columns} frequencies need {needed} rows of {size}x{size} matrices, and there are {table.Rows.Count - 1}. The file may be truncated"
                );
        return
        [
            .. table
                .Rows.Skip(1)
                .Chunk(2 * size)
                .Select(rows => Matrix.Create(size, size, (i, j) => new(rows[i].Values[j], rows[size + i].Values[j]))),
        ];
    }
}
