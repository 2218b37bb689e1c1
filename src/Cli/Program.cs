namespace Gf.Typed.Cli;

/// <summary>Parses the call, runs one command, and turns every failure into a short message and an exit status.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        var root = new RootCommand("Inspect, check, convert and continue many-body Green's functions.")
        {
            new InfoCommand(), new CheckCommand(), new ConvertCommand(), new ContinueCommand(),
        };
        ParseResult call = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Errors.Count > 0)
        {
            string command = call.CommandResult.Command == root ? "" : call.CommandResult.Command.Name + " ";
            Console.Error.WriteLine($"gft: {call.Errors[^1].Message.ReplaceLineEndings(" ").Replace("\t", "", StringComparison.Ordinal)}\nSee 'gft {command}--help'.");
            return Refusal.WrongInput;
        }

        try
        {
            return call.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure)
        {
            Console.Error.WriteLine($"gft: {(failure is OutOfMemoryException or OverflowException ? "there is not enough memory for a result of this size." : failure.Message)}");
            return failure switch { Refusal refusal => refusal.Status, ArgumentException => Refusal.WrongInput, _ => Refusal.Failed };
        }
    }
}
