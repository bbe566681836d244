import type { ReactNode } from 'react';
import { mergeAnalysis } from '../../analysis/merge';
import { changeAt, valueAt } from '../../analysis/paths';
import type { Analysis } from '../../analysis/schema';
import type { Setting } from '../../analysis/setting';
import type { Preset } from '../../models/definition';
import { useData } from '../data/store';
import { Button } from '../ui/Button';
import { FieldGroup } from '../ui/Field';
import { Fold } from '../ui/Fold';
import { SettingControl } from './SettingControl';

export function SettingList({ settings }: { settings: Setting[] }): ReactNode {
  const { analysis, inspection, change } = useData();
  return (
    <div className="fields">
      {settings.map((setting) => (
        <SettingControl
          key={`${setting.path} ${setting.kind} ${setting.label}`}
          setting={setting}
          analysis={analysis}
          completed={inspection!.analysis}
          onChange={change}
        />
      ))}
    </div>
  );
}

interface Props {
  title: string;
  settings: Setting[];
  presets?: Preset[];
  /** The key of the analysis that holds all of these settings, if one does. */
  root?: keyof Analysis;
}

export function SettingsFold({ title, settings, presets = [], root }: Props): ReactNode {
  const { analysis, change, replace } = useData();
  if (settings.length === 0) return null;
  const changed = [...new Set(settings.map(({ path }) => path))].filter(
    (path) => valueAt(analysis, path) !== undefined,
  );
  const reset = (): Promise<void> =>
    replace(
      [...changed, ...(root ? [root] : [])].reduce(
        (rest, path) => mergeAnalysis(rest, changeAt(path, undefined)),
        analysis,
      ),
    );

  return (
    <Fold title={title} note={changed.length > 0 ? `${changed.length} set` : 'Defaults'}>
      {presets.length > 0 && (
        <FieldGroup label="Presets">
          <div className="presets">
            {presets.map((preset) => (
              <button
                key={preset.label}
                type="button"
                className="option"
                onClick={() => change(preset.change)}
              >
                <strong>{preset.label}</strong>
                <span className="help">{preset.help}</span>
              </button>
            ))}
          </div>
        </FieldGroup>
      )}
      <SettingList settings={settings} />
      {changed.length > 0 && (
        <div className="row">
          <Button size="small" onClick={reset}>
            Back to the defaults
          </Button>
        </div>
      )}
    </Fold>
  );
}
