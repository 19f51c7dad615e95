using Succinct.Input.Packing;
using Succinct.Input.Sources;

namespace Succinct.Input.Groups;

/// <summary>Applies a table of groups while files are read, so that what it leaves out is never indexed.</summary>
internal sealed class GroupFilter(GroupTable groups, bool needsPositive)
{
    private readonly LabelTable _table = LabelTable.Read(groups);
    private readonly List<string> _leftOut = [];

    /// <summary>The memory of the table and of the names that were matched with it, once they are regrouped.</summary>
    public long Bytes { get; private set; }

    public bool Keeps(string document) => _table.Find(document)?.Label is not null;

    /// <summary>The sources that are to be read.</summary>
    public List<Source> Select(List<Source> sources)
    {
        if (sources.TrueForAll(source => source.Name is not null))
        {
            // Every name is known already, so errors in the table can be reported before the files are read.
            _ = Grouping.Of(sources.ConvertAll(source => source.Name!), _table, needsPositive);
        }

        ILookup<bool, Source> kept = sources.ToLookup(source => source.Name is null || Keeps(source.Name));
        _leftOut.AddRange(kept[false].Select(source => source.Name!));
        return [.. kept[true]];
    }

    /// <summary>Groups the documents that were read, in their order. Those that were left out follow them.</summary>
    public Grouping Regroup(List<StagedSource> staged, Remarks remarks)
    {
        IEnumerable<string> kept = staged.SelectMany(source => source.Name is null ? source.Files.SelectMany(file => file.Kept) : [source.Name]);
        IEnumerable<string> leftOutRecords = staged.SelectMany(source => source.Files).SelectMany(file => file.LeftOut);
        string[] names = [.. kept, .. _leftOut, .. leftOutRecords];
        var grouping = Grouping.Of(names, _table, needsPositive);
        Bytes = names.Sum(name => 100 + (2L * name.Length)) + _table.Rows.Sum(row => 600 + (8L * row.Name.Length)) + _table.ReaderBytes;
        remarks.Notes.AddRange(grouping.Notes);
        remarks.Warnings.AddRange(grouping.Warnings);
        return grouping;
    }
}
