using System.Text.RegularExpressions;
using Succinct.Mining.Rules;
using Succinct.Text;

namespace Succinct.Output.Report;

/// <summary>Names a group by its table's column and its label, as in "tetracycline = 1".</summary>
internal static class GroupLabels
{
    public static string Of(Corpus corpus, int database) => (corpus.Report.GroupColumn, corpus.Databases[database].Name) switch
    {
        (null or "", var name) => name,
        (var column, ['<' or '>' or '≤' or '≥', ..] name) => $"{column} {name}",
        var (column, name) => $"{column} = {name}",
    };

    /// <summary>A rule's description, with each group that follows a count named in that way.</summary>
    public static string InDescription(Corpus corpus, string description)
    {
        List<string> names = [.. corpus.Databases.Select(Figures.NameOf)];
        return corpus.Report.GroupColumn is null ? description : Regex.Replace(
            description,
            $@"(?<=\d in )({string.Join('|', names.OrderByDescending(name => name.Length).Select(Regex.Escape))})",
            name => Of(corpus, names.IndexOf(name.Value)));
    }
}
