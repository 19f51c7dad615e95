using System.CommandLine;

namespace Succinct.Cli.Options;

/// <summary>Mining part by part. None of these changes a result.</summary>
/// <param name="ofNegatives">Whether the parts divide the negatives of <c>markers</c>, whose number the user may choose.</param>
internal sealed class PartFlags(bool ofNegatives = false)
{
    private readonly Option<bool> _split = Flag.Switch(
        "--split",
        ofNegatives ? "Stream the negatives past an index of the positives, however few they are" : "Mine part by part even when the whole would fit");

    private readonly Option<int?> _parts = Flag.Number("--parts", "Divide the negatives into N parts, for a cluster to share [default: one for every 4 GB]");
    private readonly Option<string?> _workDir = Flag.Text("--work-dir", "DIR", "Mine part by part, and keep each part's result here for later runs");
    private readonly Option<int?> _part = Flag.Number("--part", "Mine only part N into --work-dir, and stop. The first part is 1");

    public void AddTo(Command command, bool shown)
    {
        foreach (Option option in ofNegatives ? [_split, _parts, _workDir, _part] : (Option[])[_split, _workDir, _part])
        {
            option.Hidden = !shown;
            command.Add(option);
        }
    }

    public int? Part(ParseResult parsed) => parsed.GetValue(_part);

    public ResourceOptions Read(ParseResult parsed, ResourceOptions resources, bool onlyPlans) => onlyPlans && Part(parsed) is not null
        ? throw new UsageException("--plan lists the parts, and --part mines one. Give only one of them.")
        : resources with
        {
            Split = parsed.GetValue(_split) || Part(parsed) is not null,
            Parts = ofNegatives ? parsed.GetValue(_parts) : null,
            WorkFolder = parsed.GetValue(_workDir),
            Repartition = onlyPlans,
        };
}
