using Succinct.Bits;
using Succinct.Text;

namespace Succinct.Index.Sampled;

/// <summary>Estimates from evenly spaced rows how much the thresholds rule out, and chooses how to scan. No choice changes an answer.</summary>
/// <remarks>
/// A repeat whose rows all escape the estimate is at most a few times <see cref="RowsPerEstimate"/> long, so comparing the text
/// there takes a bounded time per row.
/// </remarks>
internal static unsafe class ScanPlanner
{
    private const int RowsPerEstimate = 8192;
    private const int EstimatesAtOnce = 1024;

    /// <summary>Building the LCP array and reading it take about as long per row as comparing this many bits of text.</summary>
    private const double BitsWorthAnLcpArray = 128;

    /// <summary>The most bits of text that may be compared for each row, on average. Long repeats would otherwise take quadratic time.</summary>
    /// <remarks>It limits the probes, and also a scan without an LCP array, in case that has to compare every pair of neighbouring rows.</remarks>
    private const double MostBitsCompared = 1024;

    /// <summary>A probe shares no LF steps with its neighbours, so it takes about as long as this many rows of a block.</summary>
    private const double RowsPerProbe = 3;

    public static RowScan Plan<TBwt>(TBwt bwt, SuffixSamples samples, PackedText text, RowScan wanted, bool hasLcps)
        where TBwt : struct, IBwt
    {
        long firstRows = text.Length - wanted.ProbeSpacing;
        bool hasChoice = wanted.FewestRows >= 2 && (!hasLcps || wanted.ProbeSpacing > RowsPerProbe);
        if (!hasChoice || firstRows < 1)
        {
            return wanted;
        }

        long count = Math.Min(firstRows, Math.Max(EstimatesAtOnce, firstRows / RowsPerEstimate)), spacing = firstRows / count;
        var estimate = new Estimate(text, wanted, count);
        using var decoder = new BlockDecoder<TBwt>(bwt, samples, EstimatesAtOnce);
        using var positions = new NativeBuffer<long>(3 * EstimatesAtOnce);
        long* own = positions.Pointer, next = own + EstimatesAtOnce, probed = next + EstimatesAtOnce;
        for (long done = 0; done < count; done += EstimatesAtOnce)
        {
            int now = (int)Math.Min(EstimatesAtOnce, count - done);
            decoder.DecodeSpaced(done * spacing, spacing, now, own);
            decoder.DecodeSpaced((done * spacing) + 1, spacing, now, next);
            decoder.DecodeSpaced((done * spacing) + wanted.ProbeSpacing, spacing, now, probed);
            for (int i = 0; i < now; i++)
            {
                estimate.Add(own[i], next[i], probed[i]);
            }
        }

        return wanted with { Probes = estimate.ProbingPays, ComparesText = !hasLcps && estimate.ComparingPays };
    }

    /// <summary>Each way of scanning has a budget of letters to compare, and the estimate compares no more than that itself.</summary>
    private sealed class Estimate(PackedText text, RowScan wanted, long rows)
    {
        private readonly int _window = Math.Min(text.WindowLetters, wanted.Longest);

        // Rows near a block's ends are compared in full, because their node may go on in the next block.
        private readonly double _shareNearEnds = Math.Min(1, 2.0 * wanted.FewestRows / RowBlock.MostRows);
        private double _probingBudget = rows * MostBitsCompared / text.BitsPerLetter;
        private double _widenedBudget = rows * MostBitsCompared / text.BitsPerLetter;
        private double _comparingBudget = rows * BitsWorthAnLcpArray / text.BitsPerLetter;
        private long _hits;

        /// <summary>The probes and the rows that they leave must together take under four fifths of the time of a full scan.</summary>
        public bool ProbingPays => _probingBudget > 0 && ShareVisited + (RowsPerProbe / wanted.ProbeSpacing) < 0.8;

        public bool ComparingPays => _comparingBudget > 0 && _widenedBudget > 0;

        /// <summary>A lone hit brings three times its own rows, and one in a long run brings only its own. This takes a value between.</summary>
        private double ShareVisited => 1.5 * _hits / rows;

        /// <summary>Takes the positions of a row, of the next row, and of the row one probe further.</summary>
        public void Add(long own, long next, long probed)
        {
            int letters = text.Segments.LettersFrom(own);
            int withProbe = Shared(own, probed, Math.Min(letters, Math.Max(wanted.Shortest, _window)), Math.Max(_probingBudget, _window));
            _probingBudget -= withProbe;
            _hits += withProbe >= wanted.Shortest ? 1 : 0;

            // The first window of every row is compared anyway, in a burst.
            int withNext = Shared(own, next, Math.Min(letters, wanted.Longest), _widenedBudget);
            _widenedBudget -= withNext;
            _comparingBudget -= (withProbe >= _window ? 1 : _shareNearEnds) * (withNext >= text.WindowLetters ? withNext : 0);
        }

        private int Shared(long first, long second, int limit, double budget) => text.CommonPrefix(first, second, (int)Math.Clamp(budget + 1, 0, limit));
    }
}
