using System.Reflection;
using System.Text.RegularExpressions;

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
        var program = Snippet.Compile(source);
        Assert.Empty(program.Errors());
        using var image = new MemoryStream();
        program.Emit(image);

        using var folder = new TemporaryFolder();
        using var output = new StringWriter();
        (string before, TextWriter console) = (Environment.CurrentDirectory, Console.Out);
        try
        {
            Environment.CurrentDirectory = folder.Root;
            System.Globalization.CultureInfo.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
            Console.SetOut(output);
            Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Environment.CurrentDirectory = before;
            Console.SetOut(console);
        }
        Assert.Equal(
            Promise().Matches(source).Select(match => match.Groups[1].Value),
            output.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries)
        );
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex("// prints (.*)")]
    private static partial Regex Promise();
}
