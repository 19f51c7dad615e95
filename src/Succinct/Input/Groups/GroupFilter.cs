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

    /// <summary>The samples that are to be read.</summary>
    public List<Source> Select(List<Source> samples)
    {
        if (samples.TrueForAll(sample => sample.Name is not null))
        {
            // Every name is known already, so a fault of the table need not wait for the reading.
            _ = Grouping.Of(samples.ConvertAll(sample => sample.Name!), _table, needsPositive);
        }

        ILookup<bool, Source> kept = samples.ToLookup(sample => sample.Name is null || Keeps(sample.Name));
        _leftOut.AddRange(kept[false].Select(sample => sample.Name!));
        return [.. kept[true]];
    }

    /// <summary>Groups the documents that were read, in their order. Those that were left out follow them.</summary>
    public Grouping Regroup(List<StagedSource> staged, Remarks remarks)
    {
        IEnumerable<string> kept = staged.SelectMany(sample => sample.Name is null ? sample.Files.SelectMany(file => file.Kept) : [sample.Name]);
        IEnumerable<string> leftOutRecords = staged.SelectMany(sample => sample.Files).SelectMany(file => file.LeftOut);
        string[] names = [.. kept, .. _leftOut, .. leftOutRecords];
        var grouping = Grouping.Of(names, _table, needsPositive);
        Bytes = names.Sum(name => 100 + (2L * name.Length)) + _table.Rows.Sum(row => 420 + (6L * row.Name.Length));
        remarks.Notes.AddRange(grouping.Notes);
        remarks.Warnings.AddRange(grouping.Warnings);
        return grouping;
    }
}
