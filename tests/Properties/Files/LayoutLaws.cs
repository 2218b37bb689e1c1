using Gf.Typed.IO;
using LanguageExt;
using LanguageExt.Common;

namespace Gf.Typed.Tests.Files;

/// <summary>Generated functions in every supported layout of a table, with and without headers and noise.</summary>
public sealed class LayoutLaws : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ATableReadsBackRightOrIsRefusedAndOneThatIsDescribedAlwaysReads()
    {
        int bare = 0,
            refused = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            var table = new DrawnTable(new(Seed.OfRun + trial));
            File.WriteAllLines(folder["g.dat"], table.Lines());
            Fin<ImmutableArray<StoredFunction>> read = GfFile.ReadStored(folder["g.dat"], hints: table.Hints);
            string? fault = read.Match(functions => Misreading(table, functions), refusal => WrongRefusal(table, refusal));
            Assert.True(fault is null, $"Case {trial}, {table}: {fault}");
            if (table.Description == Description.None && (table.GivesBeta || !table.Axis.NeedsBeta))
            {
                bare++;
                refused += read.IsFail ? 1 : 0;
            }
        }

        // Refusing every table without a header would pass all of the above.
        Assert.InRange(refused, 1, bare / 5);
    }

    /// <summary>Why a table should not have been refused in this way; null if the refusal is right.</summary>
    private static string? WrongRefusal(DrawnTable table, Error refusal) =>
        table.Description != Description.None ? $"refused: {refusal.Message}"
        : !refusal.Message.Contains("--", StringComparison.Ordinal) ? $"refused without a flag to settle it: {refusal.Message}"
        : null;

    /// <summary>What differs from the functions that were written; null if nothing does.</summary>
    private static string? Misreading(DrawnTable table, ImmutableArray<StoredFunction> read)
    {
        IMesh written = table.Axis.Mesh,
            found = read[0].Function.Mesh;
        static double[] Points(IMesh mesh) => [.. (mesh as IAxis)?.Points() ?? [], (mesh as IThermalMesh)?.Beta ?? 0];
        double largest = Points(written).Max(Math.Abs);
        bool sameMesh =
            found.GetType() == written.GetType()
            && found.Size == written.Size
            && Points(found).Zip(Points(written), (a, b) => Math.Abs(a - b)).Max() < 1e-5 * largest;

        bool hasErrors = table.Pattern.Contains("err", StringComparison.Ordinal);
        bool Matches(StoredFunction stored, Complex[] values) =>
            stored.Function.Values.ToArray().Zip(values, (a, b) => (a - b).Magnitude <= 1e-6 * b.Magnitude + 1e-9).All(close => close)
            && (stored.Errors is { } errors ? hasErrors && Math.Abs(errors.Values[0].Real / table.ErrorBar - 1) < 1e-4 : !hasErrors);
        bool sameValues = read.Length == table.Functions.Length && read.Zip(table.Functions, Matches).All(same => same);
        return sameMesh && sameValues ? null : $"misread as {read[0].ReadAs}";
    }
}
