using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Succinct.Cli.Options;

/// <summary>Makes options whose errors name the option and say what it takes. An option that is not given has the value null.</summary>
internal static class Flag
{
    /// <summary>An option with its own parser. On bad input, that throws a <see cref="FormatException"/> saying how to fix it.</summary>
    public static Option<T> Of<T>(string name, string valueName, string description, Func<string, T> parse) => new(name)
    {
        HelpName = valueName,
        Description = description,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => Parse(result, name, result.Tokens[^1].Value, parse),
    };

    public static Option<T[]> Repeated<T>(string name, string valueName, string description, Func<string, T> parse) => new(name)
    {
        HelpName = valueName,
        Description = description,
        CustomParser = result => [.. result.Tokens.Select(token => Parse(result, name, token.Value, parse))],
    };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Of<string?>(name, valueName, description, text => text != "" ? text : throw new FormatException("the value is empty."));

    public static Option<int?> Number(string name, string description, int most = int.MaxValue, int least = 1) =>
        Of<int?>(name, "N", description, text => ParseNumber(text, most, least: least));

    /// <summary>Parses a whole number within a range. Any advice is added to the error message.</summary>
    public static int ParseNumber(string text, int most, string? advice = null, int least = 1) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most
            ? number
            : throw new FormatException($"'{text}' is not a whole number from {least} to {most}.{(advice is null ? "" : " " + advice)}");

    public static Option<T?> Real<T>(string name, string valueName, string description)
        where T : struct, System.Numerics.INumber<T> => Of<T?>(name, valueName, description, text =>
        T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
            ? number
            : throw new FormatException($"'{text}' is not a number such as 0.05 or 1e-6."));

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<int?> Threads() => Number("--threads", "Threads to use [default: all cores]", most: 1024);

    public static Option<Threshold?> MinSupport(string meaning, string byDefault) =>
        Of<Threshold?>("--min-support", "N|SHARE", $"{meaning}: 5, 90% or 0.9 [default: {byDefault}]", text => Threshold.Parse(text));

    /// <summary>An option that takes an enum's names in lower case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        string[] choices = Array.ConvertAll(Enum.GetNames<T>(), choice => choice.ToLowerInvariant());
        return Of<T?>(name, string.Join('|', choices), description, text => choices.Contains(text, StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<T>(text, ignoreCase: true)
            : throw new FormatException($"'{text}' is not one of {string.Join(", ", choices)}."));
    }

    public static Option<T> WithAlias<T>(this Option<T> option, string alias)
    {
        option.Aliases.Add(alias);
        return option;
    }

    /// <summary>The values of an argument that takes any number. The parser puts unknown options among them, so those are refused here.</summary>
    public static string[] Operands(ParseResult parsed, Argument<string[]> argument)
    {
        string[] values = parsed.GetValue(argument) ?? [];
        string? unknown = parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash).Select(token => token.Value)
            .FirstOrDefault(value => value.Length > 1 && value[0] == '-' && values.Contains(value) && !Path.Exists(value));
        return unknown is null ? values : throw new UsageException($"'{unknown}' is not an option. See 'succinct {parsed.CommandResult.Command.Name} --help'.");
    }

    private static T Parse<T>(ArgumentResult result, string name, string text, Func<string, T> parse)
    {
        try
        {
            // If the user forgot the value, the parser takes the next option as the value.
            bool isOption = result.Parent?.Parent is CommandResult { Command.Options: var options }
                && options.Any(option => option.Name == text || option.Aliases.Contains(text));
            return isOption ? throw new FormatException($"the value is missing before {text}.") : parse(text);
        }
        catch (FormatException exception)
        {
            result.AddError($"{name}: {exception.Message}");
            return default!;
        }
    }
}
