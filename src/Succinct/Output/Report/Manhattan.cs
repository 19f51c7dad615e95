using System.Text.Json.Nodes;
using Succinct.Gwas;
using Succinct.Mining.Rules;
using Succinct.Text;
using static Succinct.Output.Report.ReportText;

namespace Succinct.Output.Report;

/// <summary>The p of the windows of one genome by their places in it. That genome need not be a sample.</summary>
internal static class Manhattan
{
    /// <summary>Windows with a higher p would only fill the floor of the plot.</summary>
    private static readonly PValue Floor = new(-2);

    private const int Levels = 80, ChunkLetters = 1 << 16, BytesPerWindow = 64;

    /// <summary>Fills some letters from a start in one of the genome's records.</summary>
    private delegate void LetterSource(int record, long start, Span<byte> letters);

    /// <param name="findings">A study of DNA or protein that has tests.</param>
    /// <param name="loci">Those to mark.</param>
    public static JsonObject Describe(GwasFindings findings, TraitLocus[] loci)
    {
        (Track track, LetterSource copy) = GenomeOf(findings);
        TestedWindow[] windows = WindowsToDraw(findings);
        Dictionary<int, double> heights =
            windows.Select(window => window.Test).Distinct().ToDictionary(test => test, test => findings.PValueOfTest(test).MinusLog10);
        Dictionary<long, TraitLocus> locusAt =
            loci.SelectMany(locus => locus.Positions, (locus, position) => KeyValuePair.Create(position, locus)).ToDictionary();
        double step = Math.Max(findings.Limit.MinusLog10, heights.Values.DefaultIfEmpty().Max()) / Levels;

        SortedSet<(int Bin, int Level)> dots = [];
        var marks = new (double Height, long? At)[loci.Length];
        foreach ((long at, int number) in Scan(findings, track, copy, windows))
        {
            double height = heights[windows[number].Test];
            dots.Add(((int)(at * Track.Bins / track.Length), (int)Math.Round(height / step)));
            if (locusAt.GetValueOrDefault(windows[number].Position) is { } locus && height > marks[locus.Number - 1].Height)
            {
                marks[locus.Number - 1] = (height, at);
            }
        }

        JsonObject plot = track.Describe();
        (plot["bins"], plot["step"], plot["floor"]) = (Track.Bins, step, Floor.Value);
        (plot["dots"], plot["loci"]) = (List(dots, dot => new JsonArray(dot.Bin, dot.Level)), List(marks, mark => mark.At));
        return plot;
    }

    private static (Track, LetterSource) GenomeOf(GwasFindings findings)
    {
        (Corpus corpus, string? chosen) = (findings.Corpus, findings.Run.Options.Reference);
        if (chosen is null && corpus.Alphabet == Alphabet.Dna && findings.Run.Genes?.Genome is { } genome)
        {
            return (Track.Of(genome), (record, start, letters) => genome.Sequences[record].AsSpan((int)start, letters.Length).CopyTo(letters));
        }

        int document = chosen is not null ? Whereabouts.FindReference(corpus, chosen)
            : findings.Loci is [var best, ..] ? corpus.Catalog.RecordDocuments[best.Best.Record]
            : corpus.MinedDocuments.First();
        (Track track, int first) = Track.Of(corpus, document);
        return (track, (record, start, letters) => RecordText.Copy(corpus, first + record, start, letters));
    }

    private static TestedWindow[] WindowsToDraw(GwasFindings findings)
    {
        HashSet<int> tests = [.. Enumerable.Range(0, findings.Tests.Count).Where(findings.HasPUnder(Floor)), .. findings.Passing];
        findings.Run.Reserve(BytesPerWindow * tests.Sum(test => (long)findings.Tests[test].Windows));
        return findings.Tests.WindowsOf(tests.Contains, findings.Run.Job);
    }

    /// <summary>Each place along the track where one of the windows starts, with that window's number.</summary>
    private static IEnumerable<(long At, int Number)> Scan(GwasFindings findings, Track track, LetterSource copy, TestedWindow[] windows)
    {
        using var lookup = new WindowLookup(findings.Run.Index.Text, windows, findings.Tests.Window);
        Action<int> meter = findings.Run.Job.Meter(Phase.Reporting, track.Length);
        byte[] letters = new byte[ChunkLetters + findings.Tests.Window - 1];
        for (int record = 0; record < track.RecordStarts.Length - 1; record++)
        {
            (long first, long end) = (track.RecordStarts[record], track.RecordStarts[record + 1]);
            for (long start = first; start < end; start += ChunkLetters)
            {
                int count = (int)Math.Min(letters.Length, end - start);
                copy(record, start - first, letters.AsSpan(0, count));
                meter(Math.Min(count, ChunkLetters));
                foreach ((int offset, int number) in lookup.Find(letters.AsSpan(0, count)))
                {
                    yield return (start + offset, number);
                }
            }
        }
    }
}
