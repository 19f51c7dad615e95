using System.IO.Hashing;
using System.Runtime.CompilerServices;
using Succinct.Text;

namespace Succinct.Input.Packing;

/// <summary>Neighbouring records of a file, numbered from 0.</summary>
/// <param name="First">The first one's number.</param>
/// <param name="Shape">Their size, counting each record as a document.</param>
/// <param name="Digest">The sum of the hashes of their sequences, or zero if no hashes were requested.</param>
internal readonly record struct RecordRun(long First, TextShape Shape, UInt128 Digest);

/// <summary>Measures a file's records in runs. A job that does not fit in memory is later divided between runs.</summary>
/// <remarks>Later runs are longer, so that a file of a billion reads has only tens of thousands of them.</remarks>
/// <param name="hashes">Whether to work out digests.</param>
internal sealed class RecordMeasurer(bool hashes)
{
    private const int SingleRecords = 64;
    private const int FewestSlots = 4096;
    private const int GrowthShift = 12;

    private readonly XxHash128? _hash = hashes ? new XxHash128() : null;
    private List<RecordRun> _runs = [];
    private RecordRun _open;
    private Grain _grain;

    internal enum Grain
    {
        Growing,
        EachRecord,
        WholeFile,
    }

    public void BeginFile(Grain grain) => (_runs, _grain) = ([], grain);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(ReadOnlySpan<byte> sequence) => _hash?.Append(sequence);

    public void EndRecord(long number, in TextShape shape)
    {
        UInt128 digest = _hash?.GetCurrentHashAsUInt128() ?? 0;
        _hash?.Reset();
        _open = new RecordRun(_open.Shape.Records == 0 ? number : _open.First, _open.Shape + shape, _open.Digest + digest);
        bool isLongEnough = number < SingleRecords || (_open.Shape.Slots >= FewestSlots && _open.Shape.Records > number >> GrowthShift);
        if (_grain == Grain.EachRecord || (_grain == Grain.Growing && isLongEnough))
        {
            CloseRun();
        }
    }

    public List<RecordRun> EndFile()
    {
        CloseRun();
        return _runs;
    }

    private void CloseRun()
    {
        if (_open.Shape.Records > 0)
        {
            _runs.Add(_open);
            _open = default;
        }
    }
}
