using System.Text.Json;

namespace Succinct.Cli.Reporting;

/// <summary>What <c>--plan</c> prints.</summary>
internal static class PlanJson
{
    public static void Write(RunPlan plan, Stream output)
    {
        using (var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            WriteSizes(json, plan.Symbols, plan.Form, plan.SampleRate, plan.MemoryBytes);
            if (plan.IsSplit)
            {
                json.WriteNumber("gather_memory_bytes", plan.GatherMemoryBytes);
            }

            json.WriteStartArray("parts");
            foreach (PlannedPart part in plan.Parts)
            {
                json.WriteStartObject();
                WriteSizes(json, part.Symbols, plan.Form, part.SampleRate, part.MemoryBytes);
                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        output.Write("\n"u8);
    }

    private static void WriteSizes(Utf8JsonWriter json, long symbols, IndexForm form, int sampleRate, long memoryBytes)
    {
        json.WriteNumber("symbols", symbols);
        json.WriteString("index_form", form.ToString().ToLowerInvariant());
        json.WriteNumber("sample_rate", sampleRate);
        json.WriteNumber("memory_bytes", memoryBytes);
    }
}
