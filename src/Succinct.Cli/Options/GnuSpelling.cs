using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>Rewrites arguments as <c>getopt_long</c> reads them: a long flag may be shortened, and of a repeated flag the last counts.</summary>
internal static class GnuSpelling
{
    /// <param name="arguments">What follows the command's name.</param>
    /// <param name="options">All of the command's options.</param>
    /// <param name="preferred">Those that a shortened name means first, so that added options make no old spelling ambiguous.</param>
    /// <exception cref="UsageException">A shortened name fits several flags.</exception>
    public static string[] Normalize(string[] arguments, IList<Option> options, IList<Option> preferred)
    {
        List<(Option? Option, string[] Words)> given = [];
        var rest = new Queue<string>(arguments);
        void Take(Option option, string? value)
        {
            given.RemoveAll(earlier => earlier.Option == option);
            given.Add((option, value is not null || (TakesValue(option) && rest.TryDequeue(out value)) ? [option.Name, value] : [option.Name]));
        }

        while (rest.TryDequeue(out string? word))
        {
            string[] halves = word.Split('=', 2);
            if (word is ['-', '-', not '=', ..] && Long(halves[0], options, preferred) is { } named)
            {
                Take(named, halves.ElementAtOrDefault(1));
            }
            else if (word is ['-', char letter, .. string tail] && options.FirstOrDefault(option => option.Aliases.Contains($"-{letter}")) is { } lettered)
            {
                // A value may follow its letter directly, and more letters may follow a switch.
                Take(lettered, TakesValue(lettered) && tail != "" ? tail[(tail[0] is '=' or ':' ? 1 : 0)..] : null);
                rest = TakesValue(lettered) || tail == "" ? rest : new Queue<string>(rest.Prepend("-" + tail));
            }
            else
            {
                given.Add((null, [word]));
            }
        }

        return [.. given.SelectMany(item => item.Words)];
    }

    private static bool TakesValue(Option option) => option.Arity.MinimumNumberOfValues > 0;

    private static Option? Long(string name, IList<Option> options, IList<Option> preferred)
    {
        Option[] Starting(IList<Option> among) => [.. among.Where(option => option.Name.StartsWith(name, StringComparison.Ordinal))];
        Option[] matches = Starting(preferred) is [_, ..] first ? first : Starting(options);
        return options.FirstOrDefault(option => option.Name == name) ?? (matches.Length <= 1
            ? matches.FirstOrDefault()
            : throw new UsageException($"'{name}' may mean {string.Join(" or ", matches.Select(option => option.Name))}. Write more of it."));
    }
}
