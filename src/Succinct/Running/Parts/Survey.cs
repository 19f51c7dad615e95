using System.Buffers.Binary;
using System.IO.Hashing;
using Succinct.Input.Packing;
using Succinct.Text;

namespace Succinct.Running.Parts;

/// <summary>Documents that stay in one part: a named source, or a run of a file's records.</summary>
internal readonly record struct Unit(int Source, int File, RecordRun Run)
{
    /// <summary>A unique key that sorts in input order.</summary>
    public (int, int, long) Place => (Source, File, Run.First);
}

/// <summary>The units of each database, as reading measured them.</summary>
internal sealed class Survey
{
    private readonly List<StagedSource> _sources;

    public Survey(List<StagedSource> sources, int databases, int[]? groupOfDocument)
    {
        _sources = sources;
        Units = [.. Enumerable.Range(0, databases).Select(_ => new List<Unit>())];
        int document = 0;
        foreach ((int index, StagedSource source) in sources.Index())
        {
            IEnumerable<Unit> units = source.Name is null
                ? source.Files.SelectMany((file, number) => file.Runs.Select(run => new Unit(index, number, run)))
                : [new Unit(index, 0, AsOneDocument(source))];
            foreach (Unit unit in units)
            {
                // Under a table of groups, each run is one document.
                Units[groupOfDocument?[document++] ?? source.Database].Add(unit);
            }
        }
    }

    public List<Unit>[] Units { get; }

    /// <summary>Makes a part of units that are in input order.</summary>
    public Part Join(int database, IReadOnlyList<Unit> units)
    {
        List<PartSource> partSources = [];
        foreach (IGrouping<(int Source, int File), Unit> ofFile in units.GroupBy(unit => (unit.Source, unit.File)))
        {
            StagedSource source = _sources[ofFile.Key.Source];
            List<long> records = [];
            foreach ((_, _, RecordRun run) in source.Name is null ? ofFile : Enumerable.Empty<Unit>())
            {
                if (records.Count == 0 || records[^1] != run.First)
                {
                    records.AddRange([run.First, run.First]);
                }

                records[^1] += run.Shape.Records;
            }

            string[] paths = source.Name is null ? [source.Files[ofFile.Key.File].Path] : Array.ConvertAll(source.Files, file => file.Path);
            partSources.Add(new PartSource(source.Name, paths, [.. records]));
        }

        return new Part(database, TextShape.Sum(units.Select(unit => unit.Run.Shape)), Sum(units.Select(unit => unit.Run)), partSources);
    }

    private static RecordRun AsOneDocument(StagedSource source)
    {
        // Hashed again, so that a document of two records differs from two documents.
        Span<byte> records = stackalloc byte[16];
        BinaryPrimitives.WriteUInt128LittleEndian(records, Sum(source.Files.SelectMany(file => file.Runs)));
        return new RecordRun(0, source.Shape, XxHash128.HashToUInt128(records, seed: 1));
    }

    private static UInt128 Sum(IEnumerable<RecordRun> runs) => runs.Aggregate(UInt128.Zero, (sum, run) => sum + run.Digest);
}
