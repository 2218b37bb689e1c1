using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Gf.Typed.Tests.Compiler;

/// <summary>A small program, compiled as a user's project would be.</summary>
internal static class Snippet
{
    private const string Usings = """
        global using System; global using System.Collections.Generic; global using System.Linq; global using System.Numerics;
        global using Gf.Typed; global using Gf.Typed.Continuation; global using Gf.Typed.IO; global using Gf.Typed.Lattices;
        global using Gf.Typed.Disorder; global using Gf.Typed.Electronic; global using Gf.Typed.Laws; global using Gf.Typed.Molecules; global using System.IO;
        global using Gf.Typed.Gw; global using Gf.Typed.Impurity; global using Gf.Typed.Embedding; global using Gf.Typed.Mpi;
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    public static CSharpCompilation Compile(string source) =>
        CSharpCompilation.Create(
            "Snippet",
            [CSharpSyntaxTree.ParseText(Usings), CSharpSyntaxTree.ParseText(source)],
            References,
            new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
        );

    public static Diagnostic[] Errors(this CSharpCompilation program) =>
        [.. program.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error)];
}
