using Succinct.Basics;
using Succinct.Input.Packing;
using Succinct.Input.Sources;
using Succinct.Input.Tables;

namespace Succinct.Input.Groups;

/// <summary>Applies a table of groups while files are read, so that what it leaves out is never indexed.</summary>
internal sealed class GroupFilter
{
    private readonly GroupTable _groups;
    private readonly List<Table> _tables;
    private LabelTable? _table;
    private string[] _leftOut = [];
    private bool _hasSeenAllNames;

    /// <param name="groups">The table.</param>
    /// <param name="sources">All that were found. The names that are known before reading tell which column has the samples.</param>
    public GroupFilter(GroupTable groups, List<Source> sources)
    {
        string[] known = [.. sources.Select(source => source.Name).OfType<string>()];
        (_groups, _tables) = (groups, Table.ReadAll(groups.Path, TableColumns.HeadingsIn(groups)));
        _hasSeenAllNames = known.Length == sources.Count;
        try
        {
            _table = new LabelTable(TableColumns.Choose(_tables, groups, known), groups, known);
        }
        catch (UsageException) when (!_hasSeenAllNames && (_tables.Count > 1 || groups is { Column: null, SampleColumn: null }))
        {
            // The options may fit another sheet or column, which only the names of the records can tell.
        }
    }

    /// <summary>The memory of the table and of the names that were matched with it, once they are regrouped.</summary>
    public long Bytes { get; private set; }

    public bool Keeps(string document) => _table?.Find(document)?.Label is not null;

    /// <summary>The sources that are to be read.</summary>
    public List<Source> Select(List<Source> sources)
    {
        if (sources.TrueForAll(source => source.Name is not null))
        {
            // Every name is known already, so errors in the table can be reported before the files are read.
            _ = Grouping.Of(sources.ConvertAll(source => source.Name!), _table!, _groups.RequirePositive);
        }

        ILookup<bool, Source> kept = sources.ToLookup(source => source.Name is null || Keeps(source.Name));
        _leftOut = [.. kept[false].Select(source => source.Name!)];
        return [.. kept[true]];
    }

    /// <summary>Whether the names of the records show the samples to be in another column or sheet, so that the files must be read again.</summary>
    public bool FindsSamplesElsewhere(List<StagedSource> staged)
    {
        if (_hasSeenAllNames)
        {
            return false;
        }

        _hasSeenAllNames = true;
        string[] names = NamesIn(staged);
        var columns = TableColumns.Choose(_tables, _groups, names);
        if (_table is not null && ReferenceEquals(columns.Table, _table.Columns.Table) && columns.Samples == _table.Columns.Samples)
        {
            return false;
        }

        _table = new LabelTable(columns, _groups, names);
        if (staged.SelectMany(source => source.Files).FirstOrDefault(file => !file.CanReopen) is { } pipe)
        {
            throw new UsageException($"{columns.Table.Name}: the samples are in column {Wording.Quote(columns.Heading(columns.Samples))}, "
                + $"but {pipe.Name} cannot be read again. Name that column with --sample-column.");
        }

        return true;
    }

    /// <summary>Groups the documents that were read, in their order. Those that were left out follow them.</summary>
    public Grouping Regroup(List<StagedSource> staged, Remarks remarks)
    {
        string[] names = NamesIn(staged);
        var grouping = Grouping.Of(names, _table!, _groups.RequirePositive);
        Bytes = names.Sum(name => 100 + (2L * name.Length)) + _table!.Bytes;
        remarks.Notes.AddRange(grouping.Notes);
        remarks.Warnings.AddRange(grouping.Warnings);
        return grouping;
    }

    private string[] NamesIn(List<StagedSource> staged) =>
    [
        .. staged.SelectMany(source => source.Name is null ? source.Files.SelectMany(file => file.Kept) : [source.Name]),
        .. _leftOut,
        .. staged.SelectMany(source => source.Files).SelectMany(file => file.LeftOut),
    ];
}
