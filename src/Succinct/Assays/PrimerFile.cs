using System.Text;
using System.Text.RegularExpressions;
using Succinct.Input;
using Succinct.Input.Formats;
using Succinct.Input.Sources;
using Succinct.Input.Streams;
using Succinct.Input.Tables;

namespace Succinct.Assays;

/// <summary>Reads primers from FASTA, from Primer3's output or from a table, as the content shows.</summary>
internal static class PrimerFile
{
    private static readonly Regex Primer3Start =
        new(@"^(SEQUENCE_[A-Z_]+=|PRIMER_[A-Z0-9_]+=|PRIMER PICKING RESULTS|LEFT PRIMER +[0-9])", RegexOptions.Multiline);
    private static readonly Regex TaggedPrimer = new("^PRIMER_(?<side>LEFT|RIGHT)_(?<pair>[0-9]+)_SEQUENCE=(?<letters>.*)$");
    private static readonly Regex PrintedPrimer = new(@"^(?<pair>[0-9]+ +)?(?<side>LEFT|RIGHT) PRIMER +[0-9].* (?<letters>\S+)$");

    public static PrimerPairing Read(string path)
    {
        using var file = new InputFile(path);
        string start = file.Peek(bytes => Workbook.Is(bytes) ? "" : Encoding.Latin1.GetString(bytes));
        if (start.Split('\n', '\r').Select(line => line.Trim()).FirstOrDefault(line => line is not ("" or ['#' or ';', ..])) is ['>', ..])
        {
            return file.Read(lines => ReadFasta(lines, new PrimerPairing(file.Name)));
        }

        return Primer3Start.IsMatch(start) ? file.Read(lines => ReadPrimer3(lines, new PrimerPairing(file.Name))) : PrimerTable.Read(Sheet.ReadAll(file));
    }

    private static string? NextLine(LineReader lines) =>
        lines.NextLine(out ReadOnlySpan<byte> line) ? TextEncodings.Decode(lines.WholeLine(line)).Trim() : null;

    private static PrimerPairing ReadFasta(LineReader lines, PrimerPairing pairing)
    {
        List<(string Title, long Line, StringBuilder Letters)> records = [];
        while (NextLine(lines) is { } line)
        {
            if (line is ['>', .. var title])
            {
                records.Add((title.Trim(), lines.Number, new StringBuilder()));
            }
            else if (line is not ("" or ['#' or ';', ..]))
            {
                records[^1].Letters.Append(line);
            }
        }

        foreach ((string title, long line, StringBuilder letters) in records)
        {
            // The role may be a word of its own, as in ">mecA forward".
            string word = Encoding.UTF8.GetString(LineSyntax.FirstWord(Encoding.UTF8.GetBytes(title)));
            bool endsInRole = PrimerPairing.RoleOf(title.Split(' ', '\t')[^1]) is not null && !word.AsSpan().ContainsAny("_-");
            pairing.Add(new Oligo(endsInRole || PrimerPairing.Parse(word) is null ? title : word, letters.ToString(), line));
        }

        return pairing;
    }

    /// <summary>Reads Boulder-IO, or the pages that <c>--format_output</c> and the web forms print. An assay is named by its template and its pair.</summary>
    private static PrimerPairing ReadPrimer3(LineReader lines, PrimerPairing pairing)
    {
        const string PageTitle = "PRIMER PICKING RESULTS FOR ";
        List<string> withoutPair = [];
        HashSet<string> templates = [];
        List<(string Pair, OligoRole Role, string Letters, long Line)> primers = [];
        (string? id, string? error, string pair, bool isTagged) = (null, null, "0", false);
        void EndTemplate()
        {
            string template = InputPlan.TakeUnusedName(string.IsNullOrEmpty(id) ? $"template{templates.Count + 1}" : id, templates);
            foreach ((string number, OligoRole role, string letters, long line) in primers)
            {
                pairing.Add($"{template}_{number}", role, new Oligo($"{template}_{number}", letters, line));
            }

            withoutPair.AddRange(primers.Count > 0 ? [] : [error is null ? template : $"{template} ({error})"]);
            (id, error, pair, isTagged) = (null, null, "0", false);
            primers.Clear();
        }

        while (NextLine(lines) is { } line)
        {
            bool startsPage = line.StartsWith(PageTitle, StringComparison.Ordinal);
            if (line == "=" || (startsPage && (id is not null || primers.Count > 0)))
            {
                EndTemplate();
            }

            string[] tag = line.Split('=', 2);
            isTagged |= tag is [['S', 'E', 'Q', ..] or ['P', 'R', 'I', 'M', 'E', 'R', '_', ..], _];
            id = startsPage ? line[PageTitle.Length..].Trim() : tag is ["SEQUENCE_ID", var name] ? name : id;
            error = tag is ["PRIMER_ERROR", var message] ? message : error;
            if ((isTagged ? TaggedPrimer : PrintedPrimer).Match(line) is { Success: true, Groups: var parts })
            {
                pair = parts["pair"].Success ? parts["pair"].Value.Trim() : pair;
                primers.Add((pair, PrimerPairing.RoleOf(parts["side"].Value)!.Value, parts["letters"].Value, lines.Number));
            }
        }

        if (isTagged)
        {
            throw new LineFaultException("Primer3's output ends inside a record" + (error is null ? ". Run it again." : $", with the error: {error}"));
        }

        if (id is not null || primers.Count > 0)
        {
            EndTemplate();
        }

        Remarks.Add(pairing.Notes, "Primer3 gave no pair for", withoutPair);
        return pairing;
    }
}
