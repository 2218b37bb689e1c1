using System.CommandLine.Parsing;

namespace Gf.Typed.Cli;

/// <summary>Parses the call, runs one command, and turns every failure into a short message and an exit status.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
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

        try
        {
            return call.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure)
        {
            Console.Error.WriteLine(
                $"gft: {(failure is OutOfMemoryException or OverflowException ? "there is not enough memory for a result of this size." : Table.Printable(Refusal.Reason(failure)))}"
            );
            return failure switch
            {
                Refusal refusal => refusal.Status,
                ArgumentException => Refusal.WrongInput,
                _ => Refusal.Failed,
            };
        }
    }

    /// <summary>The parser takes an unknown flag for the file name, and then blames the file.</summary>
    private static string? Mistake(ParseResult call) =>
        call.Tokens.FirstOrDefault(token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] }) is { } flag
            ? $"there is no flag {flag.Value}."
        : call.CommandResult.Command.Subcommands.Count > 0 && call.Tokens.All(token => token.Type == TokenType.Command)
            ? $"name a command: {string.Join(", ", call.CommandResult.Command.Subcommands.Select(command => command.Name))}."
        : call.Errors is [.., var error] ? error.Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)
        : null;
}
