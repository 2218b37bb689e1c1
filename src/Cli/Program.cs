using System.CommandLine.Parsing;
using Gf.Typed.Mpi;

namespace Gf.Typed.Cli;

/// <summary>Parses the call, runs one command, and turns every failure into a short message and an exit status.</summary>
internal static class Program
{
    private static int Main(string[] arguments) => MpiJob.Run(() => Run(arguments), Explained);

    private static int Run(string[] arguments)
    {
        var root = new RootCommand("Inspect, check, convert, continue and compute many-body Green's functions.")
        {
            new InfoCommand(),
            new CheckCommand(),
            new ConvertCommand(),
            new ContinueCommand(),
            new BrowseCommand(),
            new GreenCommand(),
            new LatticeCommand(),
            new CpaCommand(),
            new GwCommand(),
            new ImpurityCommand(),
            new DmftCommand(),
            AnalyzeCommand.All(),
        };
        ParseResult call = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (Mistake(call) is { } mistake)
        {
            string command = string.Concat(
                call.Tokens.TakeWhile(token => token.Type == TokenType.Command).Select(token => token.Value + " ")
            );
            Console.Error.WriteLine($"gft: {mistake}\nSee 'gft {command}--help'.");
            return Refusal.WrongInput;
        }
        return call.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    private static (string Message, int Status) Explained(Exception failure) =>
        failure switch
        {
            OutOfMemoryException or OverflowException => ("gft: there is not enough memory for a result of this size.", Refusal.Failed),
            _ => (
                $"gft: {Table.Printable(Refusal.Reason(failure))}",
                (failure as Refusal)?.Status ?? (failure is ArgumentException ? Refusal.WrongInput : Refusal.Failed)
            ),
        };

    /// <summary>The parser takes an unknown flag for the file name, and then blames the file.</summary>
    private static string? Mistake(ParseResult call) =>
        call.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] }) is { } flag
            ? $"there is no flag {flag.Value}."
        : call.CommandResult.Command.Subcommands.Count > 0 && call.Tokens.All(token => token.Type == TokenType.Command)
            ? $"name a command: {string.Join(", ", call.CommandResult.Command.Subcommands.Select(command => command.Name))}."
        : call.Errors is [.., var error] ? error.Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)
        : null;
}
