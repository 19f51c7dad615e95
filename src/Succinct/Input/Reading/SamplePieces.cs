using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Reading;

/// <summary>Makes documents of files that hold several samples. A <i>piece</i> is a run of one sample's records in one file.</summary>
internal static class SamplePieces
{
    /// <summary>A source for each sample, in the order of their first records. A last one, without a name, has the pieces that kept no record.</summary>
    /// <param name="files">The sources as they were read.</param>
    /// <param name="poolsDatabases">Whether a table regroups the samples, so that one may lie in several databases.</param>
    public static List<StagedSource> Gather(List<StagedSource> files, bool poolsDatabases)
    {
        var pieces = files.SelectMany(source => source.Files, (source, piece) => (source.Database, Piece: piece)).ToLookup(entry => entry.Piece.Records > 0);
        StagedFile[] empty = [.. pieces[false].Select(entry => entry.Piece)];

        // A sample that a table leaves out is counted once, however many records it has.
        HashSet<string> leftOut = [];
        Array.ForEach(empty, piece => piece.LeftOut.RemoveAll(sample => !leftOut.Add(sample)));
        return
        [
            .. pieces[true].GroupBy(entry => (Database: poolsDatabases ? 0 : entry.Database, entry.Piece.Sample), entry => entry.Piece)
                .Select(sample => new StagedSource(sample.Key.Sample, sample.Key.Database, [.. sample])),
            .. empty.Length > 0 ? [new StagedSource(null, 0, empty)] : Array.Empty<StagedSource>(),
        ];
    }

    /// <summary>Turns samples that an earlier reading found into the files that hold them, so that each is read once for each database.</summary>
    public static List<Source> FilesOf(List<Source> samples) =>
    [
        .. from sample in samples
           from file in sample.Files
           group (Name: sample.Name!, File: file) by (sample.Database, file.Path) into same
           select new Source(null, same.Key.Database, [same.First().File]) { Samples = [.. same.Select(entry => entry.Name)] },
    ];

    /// <summary>Whether each sink holds its files' records in the order of the sources.</summary>
    public static bool AreInTurn(List<StagedSource> sources)
    {
        Dictionary<RecordSink, int> lastTurn = [];
        foreach (StagedSource source in sources)
        {
            foreach (StagedFile file in source.Files)
            {
                if (file.Records + file.ShiftBytes > 0 && lastTurn.GetValueOrDefault(file.Sink) > file.Turn)
                {
                    return false;
                }

                lastTurn[file.Sink] = file.Turn;
            }
        }

        return true;
    }
}
