using System.Text;
using Gf.Typed.IO;
using LanguageExt;

namespace Gf.Typed.Tests.Files;

/// <summary>Damaged files give a failure, or what they still hold: never an exception, and never other numbers.</summary>
public sealed class MutationLaws : IDisposable
{
    private static readonly Gf<Matsubara<Fermion>> G = PoleSum
        .Resolvent(7, Matrix.Of([0.3, 1], [1, -0.2]))
        .OnFrequencies<Fermion>(8, positiveOnly: true);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("own.dat")]
    [InlineData("own.csv")]
    [InlineData("plain.dat")]
    [InlineData("quoted.csv")]
    [InlineData("stack.dat")]
    public void DamagedTextNeverReadsAsOtherData(string name)
    {
        string[] lines = Sample(name);
        IGf whole = GfFile.ReadStored(folder[name]).ThrowIfFail()[0].Function;
        int[] data = [.. Enumerable.Range(0, lines.Length).Where(i => lines[i] is [not ('#' or 'o'), ..])];
        var random = new Random(Seed.OfRun);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            // Without a header, a lost last row cannot show.
            int row = data[random.Next(data.Length - 1)],
                at = random.Next(lines[row].Length);
            string line = lines[row];
            string[] changed = (trial % 5) switch
            {
                0 => [],
                1 => [line, line],
                2 => [line.Insert(at, $"{"x*?$~\0"[random.Next(6)]}")],
                3 => [line[..line.LastIndexOfAny([' ', ','])]],
                _ => [line + lines[row + 1]],
            };
            File.WriteAllLines(folder[name], [.. lines[..row], .. changed, .. lines[(row + (trial % 5 == 4 ? 2 : 1))..]]);
            Fin<ImmutableArray<StoredFunction>> read = GfFile.ReadStored(folder[name], hints: new() { Axis = Axis.Matsubara });
            refused += read.IsFail ? 1 : 0;
            Assert.True(
                read.IsFail || whole.Equals(read.ThrowIfFail()[0].Function),
                $"Line {row + 1} as '{string.Join("|", changed)}' read as other data."
            );
        }
        Assert.InRange(refused, 300, 400);
    }

    /// <summary>A changed digit is another number, so all that can be asked is that the damage stays in its place.</summary>
    [Theory]
    [InlineData("own.dat")]
    [InlineData("own.csv")]
    [InlineData("plain.dat")]
    [InlineData("quoted.csv")]
    [InlineData("stack.dat")]
    public void AnyByteInTextChangesAtMostOneValue(string name)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(string.Join('\n', Sample(name)) + "\n");
        Complex[] whole = GfFile.ReadStored(folder[name]).ThrowIfFail()[0].Function.Values.ToArray();
        var random = new Random(Seed.OfRun);
        for (int trial = 0; trial < 600; trial++)
        {
            byte[] damaged = [.. bytes];
            damaged[random.Next(bytes.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : "0123456789.,;-+eD()\"| \t\n"u8[random.Next(24)];
            File.WriteAllBytes(folder[name], damaged);
            if (GfFile.ReadStored(folder[name], hints: new() { Axis = Axis.Matsubara }) is { IsSucc: true } read)
                Assert.InRange(read.ThrowIfFail()[0].Function.Values.ToArray().Where((value, i) => value != whole[i]).Count(), 0, 1);
        }
    }

    [Fact]
    public void ADamagedArchiveFailsOrChangesAtMostOneValue()
    {
        string file = folder["a.h5"];
        Archive.Write(file, "run/mu", 0.5).ThrowIfFail();
        GfFile.Write(file, Blocks.Of(("up", G.Unfolded())), "run/G").ThrowIfFail();
        byte[] bytes = File.ReadAllBytes(file);
        Complex[] whole = G.Unfolded().Values.ToArray();
        var random = new Random(Seed.OfRun);
        for (int trial = 0; trial < 1500; trial++)
        {
            byte[] damaged = trial % 5 == 0 ? bytes[..random.Next(bytes.Length)] : [.. bytes];
            if (damaged.Length == bytes.Length)
                damaged[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(file, damaged);
            Fin<Gf<Matsubara<Fermion>>> read = GfFile.Read<Matsubara<Fermion>>(file);
            Assert.True(
                read.IsFail
                    || (
                        damaged.Length == bytes.Length
                        && read.ThrowIfFail().Values.ToArray().Where((value, i) => value != whole[i]).Count() <= 1
                    )
            );
        }
    }

    [Theory]
    [InlineData("orbitals")]
    [InlineData("fitting/0/0")]
    public void ACrystalWhoseNumbersOverflowIsRefused(string path)
    {
        byte[] bytes = File.ReadAllBytes(Places.Crystal("shifted"));
        long start = Archive.Reading(Places.Crystal("shifted"), path, node => node.PlainAddress!.Value).ThrowIfFail();
        BitConverter.TryWriteBytes(bytes.AsSpan((int)start), 1e300);
        File.WriteAllBytes(folder["crystal.h5"], bytes);
        CrystalFile.Read(folder["crystal.h5"]).Fails(Cause.Unreadable, "overflow");
    }

    private string[] Sample(string name)
    {
        string Row(string format) =>
            string.Concat(
                G.Mesh.Points()
                    .Select(
                        (w, i) =>
                            string.Format(
                                System.Globalization.CultureInfo.InvariantCulture,
                                format,
                                w,
                                G[i, 0, 0].Real,
                                G[i, 0, 0].Imaginary
                            )
                    )
            );
        if (name is "plain.dat" or "quoted.csv")
            folder.With(name, Row(name == "plain.dat" ? "{0:F8} {1:F8} {2:F8}\n" : "\"{0:E7}\",\"{1:E7}\",\"{2:E7}\"\n"));
        else
            (name == "stack.dat" ? CaratheodoryTables.WriteInput(folder[name], G) : GfFile.Write(folder[name], G)).ThrowIfFail();
        return File.ReadAllLines(folder[name]);
    }
}
