import type { ReactNode } from 'react';
import { counted } from '../../text/wording';
import { ClusterName } from './ClusterName';
import { useFit } from './fit-context';
import { select, useSelection } from './selection';

/** The answer in words: each cluster's name, size and what sets it apart. A click highlights it in the figures. */
export function ClusterCards(): ReactNode {
  const { labels, defaultLabels, descriptions, members } = useFit();
  const { cluster } = useSelection();
  return (
    <div className="cluster-cards" role="group" aria-label="Highlight a cluster">
      {labels.clusters.map((label) => {
        const { index } = label;
        const description = descriptions?.[0][index];
        const isNamed = label.name !== defaultLabels.clusters[index].name;
        return (
          <button
            key={index}
            type="button"
            className="cluster-card"
            style={{ borderTopColor: label.color }}
            aria-label={label.name}
            aria-describedby={`cluster-card-${index}`}
            aria-pressed={cluster === index}
            onClick={() => select(cluster === index ? {} : { cluster: index })}
          >
            <span className="cluster-card-head">
              <ClusterName label={label} />
              <span>{counted(Math.round(members[index]), 'unit')}</span>
            </span>
            <span id={`cluster-card-${index}`} className="cluster-card-text">
              {!isNamed && <strong>{description?.name}</strong>}
              <span className="help">{description?.sentence}</span>
            </span>
          </button>
        );
      })}
    </div>
  );
}
