namespace Succinct;

/// <summary>The formats that patterns are written in. A pattern's id is <c>p</c> and its row number from 1, in all of them.</summary>
public enum OutputFormat
{
    /// <summary>A header, then each pattern with its length, its frequencies and its scores.</summary>
    Tsv,

    /// <summary>A JSON object on each line: <c>id</c>, <c>pattern</c>, <c>length</c>, <c>frequencies</c> and the scores.</summary>
    Jsonl,

    /// <summary>A record for each pattern, with its id and figures in the header.</summary>
    Fasta,

    /// <summary>Every occurrence: record, start, end, pattern id, 0, strand and document.</summary>
    Bed,

    /// <summary><c>PATTERN | sample:occurrences ...</c>, as pyseer's <c>--kmers</c> reads it.</summary>
    Pyseer,

    /// <summary>A matrix of 0 and 1, with a row for each pattern and a column for each document.</summary>
    Rtab,

    /// <summary>A report in one file that works offline.</summary>
    Html,

    /// <summary>A row for each gene of the annotation, best first: its name, its product, how many patterns name it, and the best of them.</summary>
    Genes,

    /// <summary>A square table of how many of the patterns each pair of documents shares, as pyseer's <c>--similarity</c> reads it.</summary>
    Kinship,

    /// <summary>For regions: a Boulder-IO record for each, which keeps the primers that Primer3 picks on its specific letters.</summary>
    Primer3,
}
