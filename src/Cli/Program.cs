using System.CommandLine.Parsing;
using Gf.Typed.Mpi;

namespace Gf.Typed.Cli;

/// <summary>Parses the call, runs one command, and turns every failure into a short message and an exit status.</summary>
internal static class Program
{
    private static readonly (string Name, Func<Command> Make)[] Commands =
    [
        ("info", () => new InfoCommand()),
        ("check", () => new CheckCommand()),
        ("convert", () => new ConvertCommand()),
        ("continue", () => new ContinueCommand()),
        ("browse", () => new BrowseCommand()),
        ("green", () => new GreenCommand()),
        ("lattice", () => new LatticeCommand()),
        ("cpa", () => new CpaCommand()),
        ("gw", () => new GwCommand()),
        ("impurity", () => new ImpurityCommand()),
        ("dmft", () => new DmftCommand()),
        ("analyze", AnalyzeCommand.All),
    ];

    private static int Main(string[] arguments) => MpiJob.Run(() => Run(arguments), Explained);

    private static int Run(string[] arguments)
    {
        // Making all commands takes longer than a small job.
        (string Name, Func<Command> Make)[] named = [.. Commands.Where(command => command.Name == arguments.FirstOrDefault())];
        using JitProfile? profile = named is [var only] ? JitProfile.Start(only.Name) : null;
        var root = new RootCommand("Inspect, check, convert, continue and compute many-body Green's functions.");
        foreach ((_, Func<Command> make) in named.Length > 0 ? named : Commands)
            root.Add(make());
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
