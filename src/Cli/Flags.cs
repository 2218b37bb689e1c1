using System.CommandLine.Parsing;
using System.Globalization;

namespace Gf.Typed.Cli;

/// <summary>Flags that check their values, and name flag and value when one is wrong.</summary>
internal static class Flags
{
    public static Option<double?> Positive(string name, string description) => Number(name, description, "a positive number", x => x > 0);

    public static Option<double?> NonNegative(string name, string description) =>
        Number(name, description, "a number that is not negative", x => x >= 0);

    public static Option<double?> Any(string name, string description) => Number(name, description, "a number", _ => true);

    /// <summary>Rows of a matrix may be parted by semicolons, and brackets are ignored.</summary>
    public static Option<ImmutableArray<double>?> List(string name, string description, string example) =>
        Parsed<ImmutableArray<double>?>(name, "A,B,..", description, $"numbers with commas between them, as in {name}={example}", Numbers);

    public static ImmutableArray<double>? Numbers(string text) =>
        text.Split(',', ';').Select(item => Finite(item.Trim(' ', '[', ']'))).ToArray() is var items && items.All(item => item is not null)
            ? [.. items.OfType<double>()]
            : null;

    public static Option<int?> Count(string name, string description, int least, int most) =>
        Parsed<int?>(
            name,
            "N",
            description,
            $"a whole number from {least} to {most}",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most ? value : null
        );

    public static Option<(double Min, double Max)?> Range(string name, string description) =>
        Parsed<(double, double)?>(
            name,
            "A,B",
            description,
            "two rising numbers, as in " + name + "=-8,8",
            text => text.Split(',').Select(Finite).ToArray() is [{ } min, { } max] && min < max ? (min, max) : null
        );

    public static Option<System.Range?> Orbitals(string description) =>
        Parsed<System.Range?>(
            "--orbitals",
            "FIRST,LAST",
            description,
            "two numbers of orbitals counted from 0, as in --orbitals=2,5",
            text =>
                text.Split(',').Select(Finite).ToArray() is [>= 0 and { } first, < 1e6 and { } last]
                && first <= last
                && double.IsInteger(first)
                && double.IsInteger(last)
                    ? (int)first..((int)last + 1)
                    : null
        );

    /// <summary>A size with its unit, or a number of gigabytes.</summary>
    public static Option<long?> Bytes(string name, string description) =>
        Parsed<long?>(
            name,
            "SIZE",
            description,
            $"a size, as in {name} 2GB or {name} 500MB",
            text =>
            {
                string number = text.TrimEnd("KMGTBIkmgtbi ".ToCharArray()),
                    unit = text[number.Length..].Trim().ToUpperInvariant();
                int power = unit == "" ? 3 : unit[1..] is "" or "B" or "IB" ? "KMGT".IndexOf(unit[0], StringComparison.Ordinal) + 1 : 0;
                return power > 0 && Finite(number) * Math.Pow(unit.Contains('I', StringComparison.Ordinal) ? 1024 : 1000, power) is >= 1 and < 1e18 and var bytes ? (long)bytes : null;
            }
        );

    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct =>
        Parsed<T?>(
            name,
            string.Join('|', choices.Select(choice => choice.Word)),
            description,
            $"one of {string.Join(", ", choices.Select(choice => choice.Word))}",
            text =>
                Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase)) is var index and >= 0
                    ? choices[index].Value
                    : null
        );

    public static Option<double?> Number(string name, string description, string demand, Func<double, bool> allowed) =>
        Parsed<double?>(name, "X", description, demand, text => Finite(text) is { } value && allowed(value) ? value : null);

    /// <summary>A flag whose value the library parses, and whose mistakes the library explains.</summary>
    public static Option<T?> Checked<T>(string name, string placeholder, string description, Func<string, LanguageExt.Fin<T>> parse)
        where T : class
    {
        T? Parse(ArgumentResult result)
        {
            LanguageExt.Fin<T> parsed = parse(result.Tokens[^1].Value);
            parsed.IfFail(failure => result.AddError($"{name} {result.Tokens[^1].Value}: {failure.Message}"));
            return parsed.IsSucc ? (T)parsed : null;
        }
        return WithParser<T?>(name, placeholder, description, Parse);
    }

    /// <summary>The first of some flags that was typed, or null.</summary>
    public static Option? FirstGiven(ParseResult call, params Option[] flags) =>
        Array.Find(flags, flag => call.GetResult(flag) is { Implicit: false });

    public static double? Finite(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    private static Option<T> Parsed<T>(string name, string placeholder, string description, string demand, Func<string, T?> parse)
    {
        T? Parse(ArgumentResult result)
        {
            T? value = parse(result.Tokens[^1].Value);
            if (value is null)
                result.AddError($"{name} takes {demand}, not '{result.Tokens[^1].Value}'.");
            return value;
        }
        return WithParser(name, placeholder, description, Parse);
    }

    private static Option<T> WithParser<T>(string name, string placeholder, string description, Func<ArgumentResult, T?> parse) =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = parse,
        };
}
