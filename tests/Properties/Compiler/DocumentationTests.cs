using System.Reflection;
using System.Text.RegularExpressions;
using Gf.Typed.IO;

namespace Gf.Typed.Tests.Compiler;

/// <summary>The examples write files into the current folder, which all threads share.</summary>
[CollectionDefinition(nameof(DocumentationTests), DisableParallelization = true)]
[Collection(nameof(DocumentationTests))]
public sealed partial class DocumentationTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Places.Repository("docs"), "*.md")
                .Select(file => "docs/" + Path.GetFileName(file))
                .Append("README.md")
                .Where(page => Example().IsMatch(File.ReadAllText(Places.Repository(page)))),
        ];

    /// <summary>The C# blocks of a page form one program. Each comment <c>// prints X</c> must be a line of its output.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void TheExamplesOfAPageRunAndPrintWhatTheySay(string page)
    {
        string source = string.Concat(Example().Matches(File.ReadAllText(Places.Repository(page))).Select(match => match.Groups[1].Value));
        using var folder = new TemporaryFolder();
        Assert.Equal(Promise().Matches(source).Select(match => match.Groups[1].Value), Run(source, folder));
    }

    [Theory]
    [InlineData("docs/model-files.md", 0, "impurity")]
    [InlineData("docs/model-files.md", 1, "dmft")]
    [InlineData("docs/tutorial.md", 0, "dmft")]
    public void TheModelsOfAPageAreRead(string page, int block, string command)
    {
        using var folder = new TemporaryFolder();
        File.Copy(Places.Repository("examples/data/srvo3_hr.dat"), folder["srvo3_hr.dat"]);
        string file = folder.With("model.toml", File.ReadAllText(Places.Repository(page)).Split("```toml\n")[block + 1].Split("```")[0]);
        Assert.InRange(
            (
                command == "dmft"
                    ? DmftModel.Read(file).Map(model => model.Method.Beta)
                    : ImpurityModel.Read(file).Map(model => model.Problem.Beta)
            ).ThrowIfFail(),
            20,
            50
        );
    }

    [Fact]
    public void EveryLinkLeadsToAFile() =>
        Assert.Empty(
            from page in Directory.GetFiles(Places.Repository("docs"), "*.md").Append(Places.Repository("README.md"))
            from link in Link().Matches(File.ReadAllText(page))
            where !Path.Exists(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value))
            select $"{page}: {link}"
        );

    [Fact]
    public void WhatTheTablesForNewcomersNameIsPublic()
    {
        string surface = string.Concat(
            Directory
                .GetDirectories(Places.Repository("src"))
                .SelectMany(folder => Directory.GetFiles(folder, "PublicAPI.*.txt"))
                .Select(File.ReadAllText)
        );
        HashSet<string> known = [.. Name().Matches(surface).Select(name => name.Value)];
        string[] named =
        [
            .. from line in File.ReadLines(Places.Repository("docs/coming-from.md"))
            where line.StartsWith("| `", StringComparison.Ordinal)
            from code in line.Split('|')[2].Split('`').Where((_, i) => i % 2 == 1)
            from name in Name().Matches(code)
            select name.Value,
        ];
        Assert.NotEmpty(named);
        Assert.Empty(named.Except(known));
    }

    [Fact]
    public void TheBetheExampleMakesTheSample()
    {
        using var folder = new TemporaryFolder();
        Run(Program("bethe-dmft.cs"), folder);
        Near.Equal(
            GfFile.Read<Matsubara<Fermion>>(Places.Repository("examples/data/noisy_g_iw.dat")).ThrowIfFail(),
            GfFile.Read<Matsubara<Fermion>>(folder["noisy_g_iw.dat"]).ThrowIfFail(),
            1e-8
        );
        Assert.True(File.Exists(folder["spectrum.svg"]));
    }

    [Fact]
    public void TheLatticeExampleStaysHalfFilledAndDraws()
    {
        using var folder = new TemporaryFolder();
        Assert.StartsWith("occupation 0.500000", Run(Program("hubbard-lattice.cs"), folder)[0], StringComparison.Ordinal);
        Assert.Contains(">Γ<", File.ReadAllText(folder["bands.svg"]), StringComparison.Ordinal);
    }

    [Fact]
    public void TheAlloyExampleConvergesAtItsFilling()
    {
        using var folder = new TemporaryFolder();
        Assert.StartsWith("occupation 0.400000", Run(Program("alloy-dmft.cs"), folder)[0], StringComparison.Ordinal);
        Assert.True(File.Exists(folder["alloy.svg"]));
    }

    [Fact]
    public void TheMoleculeExampleGivesThePublishedIonisationEnergy()
    {
        using var folder = new TemporaryFolder();
        Assert.Equal("G0W0: 11.82 eV", Run(Program("molecule-gw.cs"), folder)[0]);
        Assert.True(File.Exists(folder["water.svg"]));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheHundExampleIsHalfFilledAndPassesItsChecks()
    {
        using var folder = new TemporaryFolder();
        string[] lines = Run(Program("hund-impurity.cs"), folder);
        Assert.StartsWith("2.0 electrons", lines[0], StringComparison.Ordinal);
        Assert.All(lines[2..], line => Assert.Contains(" holds: ", line, StringComparison.Ordinal));
    }

    [Fact]
    public void TheScanExampleStartsFromTheFreeValue()
    {
        using var folder = new TemporaryFolder();
        double[] free =
        [
            .. Run(Program("cluster-scan.cs"), folder)[0]
                ["U = 0:".Length..]
                .Split("+-")
                .Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)),
        ];
        Assert.InRange(free[1], 1e-4, 5e-3);
        Near.Zero(free[0] - 0.25, 5 * free[1]);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void TheMottExampleFindsBothSolutions()
    {
        using var folder = new TemporaryFolder();
        Assert.Contains("U = 2.75: metal from below, insulator from above", Run(Program("mott-transition.cs"), folder));
    }

    [Fact]
    public void TheEquationsOfTheHubbardExampleGiveWhatTheMethodGives()
    {
        using var folder = new TemporaryFolder();
        string[] lines = Run(Program("hubbard-gw.cs"), folder);
        Assert.Equal(lines[0][..18], lines[1][..18]);
    }

    [Fact]
    public void TheManualQuotesTheReportOfTheNewMethod()
    {
        using var folder = new TemporaryFolder();
        string quoted = File.ReadAllText(Places.Repository("docs/laws.md")).Split("```text\n")[1].Split("```")[0];
        Assert.Contains(quoted, string.Join('\n', Run(Program("new-method.cs"), folder)), StringComparison.Ordinal);
    }

    /// <summary>Without the lines that tell the SDK what to reference.</summary>
    private static string Program(string name) =>
        string.Join(
            '\n',
            File.ReadLines(Places.Repository("examples/" + name)).Where(line => !line.StartsWith("#:", StringComparison.Ordinal))
        );

    /// <summary>The lines that a program prints. It must compile, and end with status 0.</summary>
    private static string[] Run(string source, TemporaryFolder folder)
    {
        var program = Snippet.Compile(source);
        Assert.Empty(program.Errors());
        using var image = new MemoryStream();
        program.Emit(image);

        Directory.CreateDirectory(folder["examples/data"]);
        File.Copy(Places.Crystal("diamond-311"), folder["examples/data/diamond-311.h5"]);
        using var output = new StringWriter();
        (string before, TextWriter console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
            Console.SetOut(output);
            Assert.Equal(0, Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]) ?? 0);
        }
        finally
        {
            Environment.CurrentDirectory = before;
            Console.SetOut(console);
        }
        return output.ToString().ReplaceLineEndings("\n").Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\b[A-Z]\w*")]
    private static partial Regex Name();

    [GeneratedRegex(@"\]\(([\w./-]+)(#[\w-]+)?\)")]
    private static partial Regex Link();

    [GeneratedRegex("// prints (.*)")]
    private static partial Regex Promise();
}
