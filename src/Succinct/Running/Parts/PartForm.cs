using Succinct.Text.Parsing;

namespace Succinct.Running.Parts;

/// <summary>All that a work folder keeps of a partition in the parsed form. The triggers decide which part a string is in.</summary>
/// <param name="Limit">The memory limit that it was chosen under.</param>
/// <param name="Triggers">Where the text is cut.</param>
internal sealed record ParsedPartition(long Limit, Triggers Triggers);

/// <summary>The form of the parts of a job that must be split.</summary>
/// <param name="Form">The form, or <see cref="IndexForm.Auto"/> where the input is to decide.</param>
/// <param name="Triggers">Where the parsed form would cut.</param>
/// <param name="IsBound">Whether other jobs may rely on it, since the work folder has it.</param>
internal sealed record PartForm(IndexForm Form, Triggers Triggers, bool IsBound = false)
{
    /// <summary>The work folder's form stays, unless the job is planned anew with another form or another limit.</summary>
    public static PartForm Of(ResourceOptions resources, WorkFolder? folder, long limit)
    {
        ParsePolicy? policy = ParsePolicy.Of(resources.Index);
        var asked = new PartForm(policy is null ? IndexForm.Sampled : resources.Form, policy?.Triggers ?? new Triggers());
        bool Stays(long savedLimit) => !resources.Repartition || (asked.Form == IndexForm.Auto && savedLimit == limit);
        return folder?.LoadAnyPartition() switch
        {
            ({ } parsed, _) when !resources.Repartition => new(IndexForm.Parsed, parsed.Triggers, IsBound: true),
            ({ } parsed, _) when Stays(parsed.Limit) => asked with { Form = IndexForm.Parsed },
            (null, { } sampled) when Stays(sampled.Settings.Limit) => asked with { Form = IndexForm.Sampled },
            _ => asked,
        };
    }
}
