using System.Globalization;
using System.Runtime.CompilerServices;
using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>Reads GFF3: lines of features, and then the FASTA that they describe.</summary>
internal sealed class GffReader(LineReader lines, FileFeatures? features) : AnnotatedReader
{
    private const int Columns = 9;

    private (string Name, long Line)? _next;

    /// <summary>Whether a line has the columns of a feature, which tells a file that lacks its version line.</summary>
    public static bool IsFeature(ReadOnlySpan<byte> line) =>
        line.Count((byte)'\t') == Columns - 1 && TextEncodings.Decode(line).Split('\t') is [_, _, _, var start, var end, _, "+" or "-" or "." or "?", _, _]
        && Position(start) > 0 && Position(end) > 0;

    /// <summary>Some writers escape a record's name in its features but not in its FASTA header, so names are compared unescaped.</summary>
    public static string KeyOf(string record) => Uri.UnescapeDataString(record);

    public override bool NextRecord()
    {
        if (Line == 0)
        {
            ReadFeatures();
        }

        while (NextPiece(out _))
        {
        }

        if (_next is not { } next)
        {
            return false;
        }

        (Name, Line, _next) = (next.Name, next.Line, null);
        Features = features is not null && features.Waiting.Remove(KeyOf(Name), out List<Feature>? own) ? own : [];
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool NextPiece(out ReadOnlySpan<byte> piece)
    {
        piece = lines.LineContinues ? lines.NextPiece() : default;
        while (piece.IsEmpty && _next is null && lines.NextLine(out piece))
        {
            piece = LineSyntax.TrimStart(piece);
            if (piece.StartsWith("##gff-version"u8))
            {
                // Files that were joined with cat.
                ReadFeatures();
                piece = default;
            }
            else if (TryTakeHeader(piece) || LineSyntax.IsComment(piece))
            {
                piece = default;
            }
        }

        return !piece.IsEmpty;
    }

    private static long Position(string cell) => long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long position) ? position : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadFeatures()
    {
        while (lines.NextLine(out ReadOnlySpan<byte> line))
        {
            line = LineSyntax.TrimStart(line);
            if (TryTakeHeader(line))
            {
                return;
            }

            if (features is not null && !line.IsEmpty && !LineSyntax.IsComment(line))
            {
                AddFeature(TextEncodings.Decode(lines.WholeLine(line)), features);
            }
        }

        // The sequence of an annotation may come from another file.
        if (features is null)
        {
            throw new LineFaultException(
                "this GFF has no sequence below a '##FASTA' line. Give the genome's FASTA or GenBank file, or append the FASTA to it.", 1);
        }
    }

    private bool TryTakeHeader(ReadOnlySpan<byte> line)
    {
        if (line is not [(byte)'>', ..])
        {
            return false;
        }

        _next = (TextEncodings.Decode(LineSyntax.FirstWord(lines.WholeLine(line)[1..])), lines.Number);
        return true;
    }

    private void AddFeature(string line, FileFeatures file)
    {
        if (line.Split('\t', Columns) is not [var record, _, var type, var start, var end, _, var strand, var phase, .. var last])
        {
            file.Unreadable.Add(lines.Number);
            return;
        }

        string[] attributes = last is [var column] ? column.Split(';', StringSplitOptions.TrimEntries) : [];
        string? Escaped(string tag) => Array.Find(attributes, pair => pair.StartsWith(tag, StringComparison.Ordinal))?[tag.Length..].Trim('"');
        string? Value(string tag) => Escaped(tag) is { Length: > 0 } value ? Uri.UnescapeDataString(value) : null;
        if (string.Equals(Value("Is_circular="), "true", StringComparison.OrdinalIgnoreCase))
        {
            file.CircularRecords.Add(KeyOf(record));
        }

        if (!Feature.IsWanted(type))
        {
            return;
        }

        if (Position(start) < 1 || Position(end) < Position(start))
        {
            file.Unreadable.Add(lines.Number);
            return;
        }

        var feature = new Feature(type, [new Interval(Position(start) - 1, Position(end), strand == "-")], lines.Number)
        {
            Gene = Value("gene="),
            LocusTag = Value("locus_tag="),
            Id = Value("ID="),
            DisplayName = Value("Name="),
            ProteinId = Value("protein_id="),
            Product = Value("product="),
            Phase = phase switch { "1" => 1, "2" => 2, _ => 0 },
            TranslationTable = Value("transl_table="),
        };
        file.Waiting.TryAdd(KeyOf(record), []);
        file.Waiting[KeyOf(record)].AddRange(
            (Escaped("Parent=") ?? "").Split(',').Select(parent => feature with { Parent = parent == "" ? null : Uri.UnescapeDataString(parent) }));
    }
}
