using Succinct.Basics;

namespace Succinct.Index.Sampled;

/// <summary>The suffix array and the LCP array, either sampled or plain.</summary>
internal interface IRowSource : IDisposable
{
    /// <summary>The bytes that it holds in addition to the samples and the 2n-bit LCP.</summary>
    long OwnBytes { get; }

    /// <inheritdoc cref="ISuffixArray.PlanScan"/>
    RowScan PlanScan(RowScan wanted, Job job) => wanted;

    /// <inheritdoc cref="ISuffixArray.OpenRows"/>
    IRowReader OpenReader(int capacity);
}
