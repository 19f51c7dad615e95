using System.Globalization;
using System.Runtime.CompilerServices;
using Succinct.Basics;
using Succinct.Input.Streams;

namespace Succinct.Input.Formats;

/// <summary>Reads GFF3: lines of features, and then the FASTA that they describe.</summary>
internal sealed class GffReader(LineReader lines, bool withFeatures) : AnnotatedReader
{
    private const int Columns = 9;

    private readonly Dictionary<string, List<Feature>> _featuresOfRecord = [];
    private (string Name, long Line)? _next;

    /// <summary>Whether a line has the columns of a feature, which tells a file that lacks its version line.</summary>
    public static bool IsFeature(ReadOnlySpan<byte> line) =>
        line.Count((byte)'\t') == Columns - 1 && TextEncodings.Decode(line).Split('\t') is [_, _, _, var start, var end, _, "+" or "-" or "." or "?", _, _]
        && Position(start) > 0 && Position(end) > 0;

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
        Features = _featuresOfRecord.GetValueOrDefault(Name) ?? [];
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

            if (withFeatures && !line.IsEmpty && !LineSyntax.IsComment(line))
            {
                AddFeature(TextEncodings.Decode(lines.WholeLine(line)));
            }
        }

        throw new LineFaultException("this GFF has no sequence below a '##FASTA' line. Give the genome's FASTA or GenBank file, or append the FASTA to it.", 1);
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

    private void AddFeature(string line)
    {
        if (line.Split('\t', Columns) is not [var record, _, var type, var start, var end, _, var strand, _, .. var last]
            || Position(start) < 1 || Position(end) < Position(start))
        {
            throw new LineFaultException($"{Wording.Quote(line)} is not a feature of nine columns with tabs between them and its start before its end. Correct the line.");
        }

        string[] attributes = last is [var column] ? column.Split(';', StringSplitOptions.TrimEntries) : [];
        string? Value(string tag) => Array.Find(attributes, pair => pair.StartsWith(tag, StringComparison.Ordinal))?[tag.Length..].Trim('"') is { Length: > 0 } value
            ? Uri.UnescapeDataString(value)
            : null;

        var feature = new Feature(type, [new Interval(Position(start) - 1, Position(end), strand == "-")])
        {
            Gene = Value("gene="),
            LocusTag = Value("locus_tag="),
            Id = Value("ID="),
            Parent = Value("Parent="),
            Product = Value("product="),
        };
        if ((feature.Name ?? feature.Product) is not null)
        {
            // Some writers escape a record's name here but not in its FASTA header.
            foreach (string name in new[] { record, Uri.UnescapeDataString(record) }.Distinct())
            {
                _featuresOfRecord.TryAdd(name, []);
                _featuresOfRecord[name].Add(feature);
            }
        }
    }
}
